// Displays a picture that has a backplate, or any adjustment of its colour.
import type { Lut } from '../../formats/images/cube-lut.ts';
import type { DisplayInputs } from '../../kernels/film/display.ts';
import { finishKernel, SLICES_ACROSS, type LutInputs } from '../../kernels/film/finish.ts';
import { shrinkKernel } from '../../kernels/film/shrink.ts';
import { lowered } from '../../lowering/lowered.ts';
import type { Pixels } from '../../math/records.ts';
import type { Size } from '../../math/size.ts';
import { ONE, sub, vec2, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { whiteOf } from '../../scene/lighting/white-balance.ts';
import type { Bitmap } from '../../scene/material.ts';
import type { DeviceImage, OnDevice } from '../device.ts';
import { Layers } from '../film/layers.ts';
import type { Presentation } from '../stills/types.ts';
import { backplateUnder } from './backplate.ts';
import { glareGrid, glareOf } from './glare.ts';

const FINISH = lowered(finishKernel);
const SHRINK = lowered(shrinkKernel);

/** A contrast of 1 raises brightness to this power. */
const STEEPEST = 1.6;

export function needsFinishing({
  display: { whiteBalance, contrast, saturation, bloom, vignette },
  files,
}: Presentation): boolean {
  return [whiteBalance, contrast, saturation, bloom, vignette, files?.lut, files?.photo].some(Boolean);
}

const reciprocal = ({ x, y, z }: Vec3): Vec3 => vec3(1 / x, 1 / y, 1 / z);

/** Only the small copy comes back from the device. */
async function glareOnDevice({ engine }: Layers, picture: DeviceImage): Promise<Pixels> {
  const { width, height, block } = glareGrid(picture);
  const small = new Layers(engine, width, height);
  try {
    return glareOf(await engine.device.read(await small.draw('scratch', SHRINK, { picture, block })));
  } finally {
    small.dispose();
  }
}

function sheetOf({ size, data: points }: Lut): Pixels {
  const [width, height] = [SLICES_ACROSS * size, Math.ceil(size / SLICES_ACROSS) * size];
  const data = new Float32Array(4 * width * height);
  for (let line = 0; line < size * size; line++) {
    const [green, blue] = [line % size, Math.floor(line / size)];
    const start = (Math.floor(blue / SLICES_ACROSS) * size + green) * width + (blue % SLICES_ACROSS) * size;
    data.set(points.subarray(4 * size * line, 4 * size * (line + 1)), 4 * start);
  }
  return { width, height, data };
}

function lutInputs(layers: Layers, lut: Lut | undefined): OnDevice<LutInputs> {
  if (!lut) return { table: layers.engine.unusedImage, size: 0, low: ZERO, stretch: ONE };
  const { size, low, high } = lut;
  const table = layers.attach('lut', lut, () => sheetOf(lut));
  return { table, size, low, stretch: reciprocal(sub(high, low)) };
}

function backplateImage(
  layers: Layers,
  photo: Bitmap,
  { left, bottom }: OnDevice<DisplayInputs>,
  whole: Size,
): DeviceImage {
  const { width, height } = layers;
  return layers.attach('backplate', photo, () => ({
    width,
    height,
    data: backplateUnder(photo, { left, bottom, width, height }, whole),
  }));
}

/** A tile is given the `glare` of its `whole` picture. */
export async function finish(
  layers: Layers,
  display: OnDevice<DisplayInputs>,
  { display: settings, files: { photo, lut } = {} }: Presentation,
  whole: Size,
  glare: Pixels | undefined,
): Promise<DeviceImage> {
  const { whiteBalance, contrast = 0, saturation = 0, bloom = 0, vignette = 0 } = settings;
  const { unusedImage } = layers.engine;
  const spread = bloom > 0 ? (glare ?? (await glareOnDevice(layers, display.picture))) : undefined;
  return layers.draw('scratch', FINISH, {
    display,
    half: vec2(whole.width / 2, whole.height / 2),
    glare: spread ? layers.attach('glare', spread, () => spread) : unusedImage,
    block: glareGrid(whole).block,
    bloom,
    gains: whiteBalance ? reciprocal(whiteOf(whiteBalance)) : ONE,
    contrast: STEEPEST ** contrast,
    saturation: 1 + saturation,
    lut: lutInputs(layers, lut),
    backplate: photo ? backplateImage(layers, photo, display, whole) : unusedImage,
    hasBackplate: photo !== undefined,
    vignette,
  });
}
