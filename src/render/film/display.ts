// The last step: a picture as a screen shows it.
import { displayKernel } from '../../kernels/film/display.ts';
import { lowered } from '../../lowering/lowered.ts';
import { TONE_MAPS } from '../../scene/document.ts';
import type { DeviceImage } from '../device.ts';
import type { View } from '../stills/types.ts';
import type { Layers } from './layers.ts';

const DISPLAY = lowered(displayKernel);

export type Look = Pick<View, 'display' | 'background'>;

/** `left` and `bottom` place the layers in the whole picture. */
export function display(
  layers: Layers,
  picture: DeviceImage,
  look: Look,
  left: number,
  bottom: number,
): Promise<DeviceImage> {
  return layers.draw('scratch', DISPLAY, {
    picture,
    exposure: 2 ** look.display.exposure,
    toneMap: TONE_MAPS.indexOf(look.display.toneMap),
    opaque: look.background.kind !== 'transparent',
    background: look.background.color,
    left,
    bottom,
  });
}
