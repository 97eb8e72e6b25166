// The last step: a picture as a screen shows it.
import { displayKernel } from '../../kernels/film/display.ts';
import { lowered } from '../../lowering/lowered.ts';
import { TONE_MAPS } from '../../scene/document.ts';
import type { DeviceImage } from '../device.ts';
import type { View } from '../stills/types.ts';
import type { Layers } from './layers.ts';

const DISPLAY = lowered(displayKernel);

export type Presentation = Pick<View, 'display' | 'background'>;

/** `left` and `bottom` place the layers in the whole picture. */
export function display(
  layers: Layers,
  picture: DeviceImage,
  presentation: Presentation,
  left: number,
  bottom: number,
): Promise<DeviceImage> {
  return layers.draw('scratch', DISPLAY, {
    picture,
    exposure: 2 ** presentation.display.exposure,
    toneMap: TONE_MAPS.indexOf(presentation.display.toneMap),
    opaque: presentation.background.kind !== 'transparent',
    background: presentation.background.color,
    left,
    bottom,
  });
}
