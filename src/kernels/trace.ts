// The trace kernel: some samples of one pixel.
import { loadPixel } from '../math/records.ts';
import { add, add4, mul, scale, vec4, ZERO, type Vec3, type Vec4 } from '../math/vector.ts';
import { encodeGuides } from './guides.ts';
import { NONE } from './layouts.ts';
import { startPath, type Path, type Vertex } from './path/path.ts';
import { nextVertex, noShadowCatch, sampleValue } from './path/sample.ts';
import { GUIDE_PASS, type TraceInputs } from './trace-inputs.ts';
import { openWorld } from './world.ts';

interface GuideSums {
  albedo: Vec3;
  normal: Vec3;
  distance: number;
  /** Camera rays that met a surface. */
  hits: number;
  cost: number;
}

/** Looks through mirrors and glass, and ends the path at the first thing seen there. */
function gatherGuides(sums: GuideSums, path: Path, vertex: Vertex, fromCamera: boolean, tint: Vec3): void {
  if (fromCamera) {
    sums.distance += vertex.distance;
    sums.hits += vertex.instance === NONE ? 0 : 1;
    sums.cost += vertex.cost;
  }
  if (vertex.specular && path.alive) return;
  sums.albedo = add(sums.albedo, mul(tint, vertex.albedo));
  sums.normal = add(sums.normal, vertex.normal);
  path.alive = false;
}

/** Both passes share one loop, so that the scene's code is compiled, and its data uploaded, only once. */
export function traceKernel(x: number, y: number, inputs: TraceInputs): Vec4 {
  const { settings, firstSample, sampleCount } = inputs;
  if (inputs.masked && loadPixel(inputs.mask, x, y).w !== 0) return vec4(0, 0, 0, 0);

  const world = openWorld(settings.scene);
  const guiding = inputs.pass === GUIDE_PASS;
  const guides: GuideSums = { albedo: ZERO, normal: ZERO, distance: 0, hits: 0, cost: 0 };
  let sum = vec4(0, 0, 0, 0);
  for (let sample = firstSample; sample < firstSample + sampleCount; sample++) {
    const path = startPath(world, settings, inputs.left + x, inputs.bottom + y, sample);
    const floor = noShadowCatch();
    while (path.alive) {
      const { bounces, throughput } = path;
      const vertex = nextVertex(world, settings, path, floor, guiding);
      if (guiding) gatherGuides(guides, path, vertex, bounces === 0, throughput);
    }
    sum = add4(sum, sampleValue(settings, path, floor));
  }

  if (!guiding) return sum;
  return encodeGuides({
    albedo: scale(guides.albedo, 1 / sampleCount),
    normal: scale(guides.normal, 1 / sampleCount),
    distance: guides.distance / Math.max(guides.hits, 1),
    cost: guides.cost / sampleCount,
  });
}
