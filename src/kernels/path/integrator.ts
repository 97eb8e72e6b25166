// The path tracer's step: follow the ray, gather light where it lands, and scatter it onwards.
import { lightFromPhotons } from '../caustics/gather.ts';
import { NONE } from '../layouts.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import { deposit, lightFromSample, lightFromSky, lightFromSurface } from './gather.ts';
import { rollDice, type Path, type Vertex } from './path.ts';
import { scatter, takeTurn } from './scatter.ts';
import { albedoAt, canAimFrom, escaped, followRay, normalAt, siteOf, type Site } from './site.ts';

/** Adds one site to the path, and notes in `vertex` what happened there. */
export function extendPath(world: World, settings: PathSettings, path: Path, vertex: Vertex): void {
  const dice = rollDice(world, path);
  path.alive = false;

  // Follow the ray. If it meets nothing, it sees the sky, or the backdrop that stands in for it.
  const arrival = followRay(world, settings, path, dice.travel);
  vertex.throughput = path.throughput;
  if (escaped(arrival)) {
    if (path.fromCamera && !settings.showEnvironment) path.backdrop = path.throughput;
    else vertex.emitted = deposit(path, lightFromSky(world, settings, path), settings);
    return;
  }

  // Find out what it met, and take the light which that gives off.
  const site = siteOf(world, path, arrival);
  describe(vertex, site);
  if (!site.isParticle) vertex.emitted = deposit(path, lightFromSurface(world, settings, path, site), settings);
  if (!takeTurn(world, settings, path, site)) return;

  // Aim at a light, and add what glass and mirrors have focused here.
  if (canAimFrom(world, site)) {
    vertex.direct = deposit(path, lightFromSample(world, settings, path, site, dice.light, vertex), settings);
    vertex.caustic = deposit(path, lightFromPhotons(world, settings, path, site, dice.travel.z), settings);
  }

  // Choose where to go next.
  vertex.lobe = scatter(world, path, site, dice.scatter);
}

function describe(vertex: Vertex, site: Site): void {
  vertex.instance = site.isParticle ? NONE : site.arrival.hit.instance;
  vertex.isParticle = site.isParticle;
  vertex.distance = site.arrival.t;
  vertex.position = site.position;
  vertex.normal = normalAt(site);
  vertex.albedo = albedoAt(site);
}
