// The path tracer's step: follow the ray, gather light where it lands, and scatter it onwards.
import { maxComponent, mul } from '../../math/vector.ts';
import { lightFromPhotons } from '../caustics/gather.ts';
import { faceOf } from '../guiding/directions.ts';
import { isGuided } from '../guiding/field.ts';
import { worthIn } from '../guiding/worth.ts';
import { NONE } from '../layouts.ts';
import { LOBE } from '../materials/lobe.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import { deposit, lightFromSample, lightFromSky, lightFromSurface } from './gather.ts';
import { drawSamples, type Path, type Vertex } from './path.ts';
import { scatter, takeTurn } from './scatter.ts';
import { mirrorsInFloor } from './shadow-floor.ts';
import {
  albedoAt,
  canSampleLights,
  escaped,
  followRay,
  isGuidable,
  normalAt,
  interactionAt,
  type Interaction,
} from './interaction.ts';

/** Adds one interaction to the path, and notes in `vertex` what happened there. */
export function extendPath(world: World, settings: PathSettings, path: Path, vertex: Vertex): void {
  const u = drawSamples(world, path);
  path.alive = false;

  // Follow the ray. If it meets nothing, it sees the sky, or the backdrop that stands in for it.
  const arrival = followRay(world, settings, path, u.travel);
  vertex.throughput = path.throughput;
  if (escaped(arrival)) {
    if (path.fromCamera && !settings.showEnvironment) path.backdrop = path.throughput;
    else vertex.emitted = deposit(path, lightFromSky(world, settings, path), settings);
    return;
  }

  // Find out what it met, and take the light which that gives off.
  const interaction = interactionAt(world, settings, path, arrival);
  describe(vertex, interaction);
  if (mirrorsInFloor(world, settings, path, interaction)) {
    vertex.lobe = LOBE.reflection;
    return;
  }
  if (!interaction.isParticle)
    vertex.emitted = deposit(path, lightFromSurface(world, settings, path, interaction), settings);
  if (!takeTurn(world, settings, path, interaction)) return;

  // In a room, look up what light can be expected here.
  const reflected = maxComponent(mul(path.throughput, albedoAt(interaction)));
  if (isGuided(interaction.region)) path.worth = worthIn(world, interaction.region, path.worth, reflected);

  // Sample a light (next-event estimation), and add what glass and mirrors have focused here.
  if (canSampleLights(world, interaction)) {
    vertex.direct = deposit(path, lightFromSample(world, settings, path, interaction, u.light, vertex), settings);
    vertex.caustic = deposit(path, lightFromPhotons(world, settings, path, interaction, u.travel.z, vertex), settings);
  }

  // Sample the BSDF for where to go next.
  vertex.lobe = scatter(world, path, interaction, u.scatter);
}

function describe(vertex: Vertex, interaction: Interaction): void {
  vertex.instance = interaction.isParticle ? NONE : interaction.arrival.hit.instance;
  vertex.isParticle = interaction.isParticle;
  vertex.distance = interaction.arrival.t;
  vertex.position = interaction.position;
  vertex.normal = normalAt(interaction);
  vertex.albedo = albedoAt(interaction);
  vertex.face = isGuidable(interaction) ? faceOf(interaction.surface.geometricNormal) : NONE;
}
