// The path tracer's step: follow the ray, gather light where it lands, and scatter it onwards.
import { maxComponent, mul, negate, scale, vec4, xyz, type Vec4 } from '../../math/vector.ts';
import { facetAt } from '../geometry/facet.ts';
import { rayFrom } from '../geometry/ray.ts';
import { departure, surfaceAt, type SurfaceHit } from '../geometry/surface.ts';
import { firstHit } from '../geometry/visibility.ts';
import { isUnlit } from '../materials/appearance.ts';
import { prepareBsdf, sampleBsdf, type Bsdf } from '../materials/bsdf.ts';
import { shiftedPoint } from '../sampler.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import { deposit, lightFromSample, lightFromSky, lightFromSurface } from './gather.ts';
import { absorptionToward, disperse, transmittance } from './medium.ts';
import { GREEN, lightDimension, scatterDimension, type Path, type Vertex } from './path.ts';

/** In place of random numbers, these take the likelier way at glass, and always survive the roulette. */
const LIKELIEST_WAY = vec4(0.5, 0.5, 0.5, 0);

/** Adds one vertex to the path, and notes in `vertex` what happened there. A path that is `guiding` the denoiser seeks no light and makes no noise. */
export function extendPath(world: World, settings: PathSettings, path: Path, vertex: Vertex, guiding: boolean): void {
  const { fireflyLimit } = settings;
  const fromCamera = path.bounces === 0;
  const lightRandom = shiftedPoint(world, path.sampler, lightDimension(path));
  path.alive = false;

  // Follow the ray. If it meets nothing, it sees the sky.
  const hit = firstHit(world, path.ray, fromCamera, lightRandom.w);
  vertex.cost = hit.cost;
  if (!hit.found) {
    if (fromCamera && !settings.showEnvironment) path.alpha = 0;
    else vertex.emitted = deposit(path, lightFromSky(world, path), path.bounces, fireflyLimit);
    return;
  }
  path.throughput = mul(path.throughput, transmittance(path.absorption, hit.t));

  // Find out what it met, and take the light which that gives off.
  const facet = facetAt(world, hit);
  const surface = surfaceAt(world, facet, path.ray.direction);
  const bsdf = prepareBsdf(world.scene, surface, negate(path.ray.direction), guiding ? GREEN : path.channel);
  describe(vertex, hit.instance, hit.t, surface, bsdf);
  vertex.emitted = deposit(path, mul(lightFromSurface(world, path, facet, hit.triangle), bsdf.emissionScale), path.bounces, fireflyLimit);
  if (path.bounces >= settings.bounces || isUnlit(world.scene, surface.material)) return;

  // Aim at a light.
  if (!guiding) disperse(path, bsdf);
  path.receiver = { position: surface.position, normal: bsdf.normal, transmits: bsdf.transmits };
  if (!guiding && !bsdf.deltaOnly) {
    vertex.direct = deposit(path, lightFromSample(world, path, surface, bsdf, lightRandom, vertex), path.bounces + 1, fireflyLimit);
  }

  // Choose where to go next.
  scatter(world, path, surface, bsdf, guiding ? LIKELIEST_WAY : shiftedPoint(world, path.sampler, scatterDimension(path)), vertex);
}

function describe(vertex: Vertex, instance: number, distance: number, surface: SurfaceHit, bsdf: Bsdf): void {
  vertex.instance = instance;
  vertex.distance = distance;
  vertex.position = surface.position;
  vertex.normal = bsdf.normal;
  vertex.albedo = bsdf.albedo;
  vertex.specular = bsdf.deltaOnly;
}

/** Russian roulette spares the first bounces, which carry most of the light, and any path that is still this bright. */
const SAFE_BOUNCES = 2;
const SAFE_THROUGHPUT = 0.4;

function scatter(world: World, path: Path, surface: SurfaceHit, bsdf: Bsdf, u: Vec4, vertex: Vertex): void {
  const sample = sampleBsdf(world.scene, bsdf, xyz(u));
  const throughput = mul(path.throughput, sample.weight);
  if (sample.pdf === 0 || maxComponent(throughput) === 0) return;
  vertex.lobe = sample.lobe;

  // Russian roulette: a dim path goes on only by chance, and then counts for those that did not.
  const survival = path.bounces < SAFE_BOUNCES ? 1 : Math.min(maxComponent(throughput) / SAFE_THROUGHPUT, 1);
  if (u.w >= survival) return;

  path.alive = true;
  path.bounces += 1;
  path.throughput = scale(throughput, 1 / survival);
  path.ray = rayFrom(departure(surface, sample.wi, bsdf.transmits), sample.wi);
  path.scatterPdf = sample.delta ? 0 : sample.pdf;
  path.absorption = absorptionToward(path, surface, bsdf, sample.wi);
}
