// Decides whether a view is guided, and at which samples its light field is learnt anew. The schedule is fixed, so a
// sample still depends only on its pixel, its index and the seed.
import type { CameraRays } from '../../camera/viewport.ts';
import { cameraRay } from '../../kernels/camera.ts';
import { facetAt } from '../../kernels/geometry/facet.ts';
import { intersect, NEAREST } from '../../kernels/geometry/intersect.ts';
import { rayFrom, type Ray } from '../../kernels/geometry/ray.ts';
import { NONE } from '../../kernels/layouts.ts';
import { rootCluster } from '../../kernels/lights/tree.ts';
import type { SceneBuffers } from '../../kernels/scene.ts';
import { openWorld, type World } from '../../kernels/world.ts';
import { fract, GOLDEN } from '../../math/scalar.ts';
import type { Size } from '../../math/size.ts';
import { add, addScaled, dot, negate, normalize, scale, sub, vec2, vec3, type Vec3 } from '../../math/vector.ts';

export interface Generation {
  readonly explorers: number;
  readonly runs: number;
  /** It begins once the picture has taken about this many paths, which keeps learning to a tenth of the time. */
  readonly afterPaths: number;
  /** The smaller pictures on the way to the live one take two samples, and should not wait. */
  readonly earliest: number;
}

/** Each explores by what the last one learnt. The first knows too little to be used for anything else. */
export const GENERATIONS: readonly Generation[] = [
  { explorers: 8192, runs: 5, afterPaths: 80_000, earliest: 2 },
  { explorers: 16_384, runs: 8, afterPaths: 80_000, earliest: 2 },
  { explorers: 32_768, runs: 10, afterPaths: 400_000, earliest: 4 },
  { explorers: 65_536, runs: 16, afterPaths: 5_000_000, earliest: 16 },
];

/** The sample at which each generation begins: a power of two, so that it splits no run of a Sobol sequence. */
export const generationStarts = ({ width, height }: Size): number[] =>
  GENERATIONS.map(({ afterPaths, earliest }) =>
    Math.max(2 ** Math.round(Math.log2(afterPaths / (width * height))), earliest),
  );

const PROBES = 48;
const PROBE_BOUNCES = 2;
/** In a room, at least this share of the rays that leave a surface meet another. */
const ENCLOSED = 0.85;

/** Undefined if the ray meets nothing. The way on is cosine-weighted, by point `index` of a lattice. */
function bounce(world: World, ray: Ray, index: number, fromCamera: boolean): Ray | undefined {
  const hit = intersect(world, ray, { ...NEAREST, fromCamera });
  if (!hit.found) return undefined;
  const { position, normal, clearance } = facetAt(world, hit);
  const facing = dot(normal, ray.direction) < 0 ? normal : negate(normal);
  const [height, turn] = [1.998 * fract(0.5 + 0.7548777 * index) - 0.999, 2 * Math.PI * fract(0.5698403 * index)];
  const ring = Math.sqrt(1 - height * height);
  const onSphere = vec3(ring * Math.cos(turn), height, ring * Math.sin(turn));
  return rayFrom(addScaled(position, facing, 10 * clearance), normalize(add(facing, scale(onSphere, 0.999))));
}

/** Whether light must bounce to get about in what the camera sees. It takes a few milliseconds. */
export function showsRoom(scene: SceneBuffers, camera: CameraRays, { width, height }: Size): boolean {
  const world = openWorld(scene);
  let [left, met] = [0, 0];
  const mostEscapes = (1 - ENCLOSED) * PROBES * PROBE_BOUNCES;
  for (let probe = 0; probe < PROBES && left - met <= mostEscapes; probe++) {
    const [x, y] = [(width * (probe + 0.5)) / PROBES - 0.5, height * fract(GOLDEN * probe + 0.3) - 0.5];
    let ray = bounce(world, cameraRay(camera, x, y, vec2(0, 0), vec2(0.5, 0.5)), probe, true);
    for (let turn = 1; ray && turn <= PROBE_BOUNCES; turn++) {
      ray = bounce(world, ray, turn * PROBES + probe, false);
      left++;
      if (ray) met++;
    }
  }
  return left >= PROBES && met >= ENCLOSED * left;
}

/** Before anything is learnt: about the radiance that a room's lamps would give the walls of a box around it. */
export function ambientWithin(scene: SceneBuffers, low: Vec3, high: Vec3): number {
  const world = openWorld(scene);
  if (world.header.lightTree === NONE) return 0;
  const { intensity, twoSided } = rootCluster(world);
  const { x, y, z } = sub(high, low);
  return (intensity * (1 + twoSided)) / (2 * (x * y + y * z + z * x));
}
