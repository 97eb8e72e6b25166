// The trace kernel: some samples of one pixel.
import { loadPixel } from '../math/records.ts';
import { add4, vec4, type Vec4 } from '../math/vector.ts';
import { startPath } from './path/path.ts';
import { nextVertex, noShadowCatch, sampleValue } from './path/sample.ts';
import type { TraceInputs } from './trace-inputs.ts';
import { openWorld } from './world.ts';

/** The sum over the samples of linear radiance (premultiplied) and of alpha. */
export function traceKernel(x: number, y: number, inputs: TraceInputs): Vec4 {
  const { settings, firstSample, sampleCount } = inputs;
  if (inputs.masked && loadPixel(inputs.mask, x, y).w !== 0) return vec4(0, 0, 0, 0);

  const world = openWorld(settings.scene);
  let sum = vec4(0, 0, 0, 0);
  for (let sample = firstSample; sample < firstSample + sampleCount; sample++) {
    const path = startPath(world, settings, inputs.left + x, inputs.bottom + y, sample);
    const floor = noShadowCatch();
    while (path.alive) nextVertex(world, settings, path, floor);
    sum = add4(sum, sampleValue(settings, path, floor));
  }
  return sum;
}
