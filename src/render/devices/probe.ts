// A known-colour probe, for drivers that compile a kernel without complaint and then draw black.
import { lowered } from '../../lowering/lowered.ts';
import { loadFloat, loadPixel, loadSlot, type Pixels, type Slots } from '../../math/records.ts';
import { add4, scale4, vec4, type Vec4 } from '../../math/vector.ts';
import type { Device } from '../device.ts';

interface ProbeInputs {
  readonly colors: Slots;
  readonly backdrop: Pixels;
  readonly gain: number;
}

/**
 * Does what tracing depends on: every kind of fetch, a loop whose length varies, and sums that need all of a float32.
 */
function probeKernel(x: number, y: number, { colors, backdrop, gain }: ProbeInputs): Vec4 {
  let color = loadPixel(backdrop, x, y);
  for (let slot = 0; slot <= x; slot++) color = add4(color, scale4(loadSlot(colors, slot), gain));
  return add4(color, vec4(loadFloat(colors, 1, x + y), 0, 0, 2 ** 23 + y));
}

const PROBE = lowered(probeKernel);
const [WIDTH, HEIGHT] = [3, 2];

const ramp = (slots: number): Float32Array => Float32Array.from({ length: 4 * slots }, (_, index) => index + 1);

/** Rejects unless the device draws exactly what the same TypeScript gives. */
export async function probe(device: Device): Promise<void> {
  const inputs = {
    colors: ramp(WIDTH),
    backdrop: { width: WIDTH, height: HEIGHT, data: ramp(WIDTH * HEIGHT) },
    gain: 3,
  };
  const expected = Array.from({ length: WIDTH * HEIGHT }, (_, pixel) =>
    probeKernel(pixel % WIDTH, Math.floor(pixel / WIDTH), inputs),
  );
  const [colors, backdrop] = [
    device.createBuffer(inputs.colors),
    device.createImage(WIDTH, HEIGHT, inputs.backdrop.data),
  ];
  const [target, program] = [device.createImage(WIDTH, HEIGHT), device.compile(PROBE)];
  await program.run(target, { ...inputs, colors, backdrop });
  const { data } = await device.read(target);
  for (const resource of [colors, backdrop, target, program]) resource.dispose();
  if (expected.flatMap(({ x, y, z, w }) => [x, y, z, w]).some((value, index) => value !== data[index])) {
    throw new Error('It drew the wrong colours for a test picture.');
  }
}
