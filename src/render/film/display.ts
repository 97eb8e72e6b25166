// The last step: a picture as a screen shows it.
import { displayKernel, type DisplayInputs } from '../../kernels/film/display.ts';
import { lowered } from '../../lowering/lowered.ts';
import type { Pixels } from '../../math/records.ts';
import type { Size } from '../../math/size.ts';
import { TONE_MAPS } from '../../scene/document.ts';
import type { DeviceImage, OnDevice } from '../device.ts';
import { finish, needsFinishing } from '../finishing/finish.ts';
import type { Presentation } from '../stills/types.ts';
import type { Layers } from './layers.ts';

const DISPLAY = lowered(displayKernel);

export type { Presentation };

/** Where some layers lie in a larger picture, and that picture's glare, if it has bloom. */
export interface Tiling {
  readonly left: number;
  readonly bottom: number;
  readonly whole: Size;
  readonly glare?: Pixels;
}

export function display(
  layers: Layers,
  picture: DeviceImage,
  presentation: Presentation,
  { left, bottom, whole, glare }: Tiling = { left: 0, bottom: 0, whole: layers },
): Promise<DeviceImage> {
  const inputs: OnDevice<DisplayInputs> = {
    picture,
    exposure: 2 ** presentation.display.exposure,
    toneMap: TONE_MAPS.indexOf(presentation.display.toneMap),
    opaque: presentation.background.kind !== 'transparent',
    background: presentation.background.color,
    left,
    bottom,
  };
  return needsFinishing(presentation)
    ? finish(layers, inputs, presentation, whole, glare)
    : layers.draw('scratch', DISPLAY, inputs);
}
