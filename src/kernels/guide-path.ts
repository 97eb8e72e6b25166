// The guide kernel: what a pixel shows, for the denoiser. Its path takes the integrator's steps, but ends at the first
// matte surface.
import { loadPixel } from '../math/records.ts';
import { clamp } from '../math/scalar.ts';
import {
  add,
  luminance,
  maxComponent,
  min,
  mul,
  ONE,
  scale,
  vec4,
  ZERO,
  type Vec3,
  type Vec4,
} from '../math/vector.ts';
import { guidePixels, UNTRACED, type GuidePixels } from './guides.ts';
import { environmentToward } from './lights/environment.ts';
import { backdropDirection, groundTint, hasGround } from './lights/ground.ts';
import { glowPatternAt } from './materials/appearance.ts';
import { glowOf, lightFromSample } from './path/gather.ts';
import { blankVertex, GREEN, drawSamples, startPath } from './path/path.ts';
import { scatter, takeTurn } from './path/scatter.ts';
import {
  albedoAt,
  canSampleLights,
  escaped,
  followRay,
  normalAt,
  interactionAt,
  type Interaction,
} from './path/interaction.ts';
import type { TraceInputs } from './trace-inputs.ts';
import { openWorld, type World } from './world.ts';

/** In place of random numbers, these take the likelier way at glass, and always survive the roulette. */
const LIKELIEST_WAY = vec4(0.5, 0.5, 0.5, 0);
/** These get through all but a dense medium. */
const FAR_FLIGHT = vec4(0.99, 0.5, 0, 0);

/** Light beyond all reason must not overflow the sum. */
const BRIGHTEST = 1e12;

function measured(light: Vec3): number {
  const value = luminance(light);
  return Number.isFinite(value) ? clamp(value, 0, BRIGHTEST) : 0;
}

/** A pattern on a display is detail to be kept, just as a texture is. */
function colorOf(world: World, interaction: Interaction): Vec3 {
  if (interaction.isParticle) return albedoAt(interaction);
  return min(
    add(
      albedoAt(interaction),
      glowPatternAt(world.scene, interaction.surface.material, interaction.surface.coordinates),
    ),
    ONE,
  );
}

export interface GuideInputs extends TraceInputs {
  /** Whether to find the direct light, which is aimed at with the very numbers that the integrator takes. */
  readonly lit: boolean;
}

interface TracedGuides extends GuidePixels {
  /** In x: the BVH nodes and triangles that the camera ray tested. */
  readonly cost: Vec4;
}

/** The mean over the samples: see `guides.ts`. */
export function guideKernel(x: number, y: number, inputs: GuideInputs): TracedGuides {
  const { settings, left, bottom, firstSample, sampleCount } = inputs;
  if (inputs.masked && loadPixel(inputs.mask, x, y).w !== 0) return { ...UNTRACED, cost: vec4(0, 0, 0, 0) };

  const world = openWorld(settings.scene);
  const sums = { albedo: ZERO, normal: ZERO, distance: 0, hits: 0, direct: 0, cost: 0 };
  for (let sample = firstSample; sample < firstSample + sampleCount; sample++) {
    const path = { ...startPath(world, settings, left + x, bottom + y, sample), channel: GREEN, throughput: ONE };
    let albedo = ONE;
    let normal = ZERO;
    while (path.alive) {
      path.alive = false;
      const { throughput, steps } = path;
      const u = drawSamples(world, path);
      const arrival = followRay(world, settings, path, { ...FAR_FLIGHT, w: u.travel.w });
      // Fog is no tint on what lies behind it, and chance must not brighten a guide.
      path.throughput = maxComponent(arrival.albedo) > 0 ? throughput : path.throughput;
      albedo = path.throughput;
      normal = ZERO;
      if (steps === 0) sums.cost += arrival.hit.cost;
      if (escaped(arrival)) continue;
      if (steps === 0) {
        sums.distance += arrival.t;
        sums.hits += 1;
      }

      // Look through mirrors and glass, as far as the first thing seen there.
      const interaction = interactionAt(world, settings, path, arrival);
      albedo = mul(albedo, colorOf(world, interaction));
      if (hasGround(world) && !interaction.isParticle && interaction.facet.instance.shadowCatcher === 1) {
        albedo = mul(albedo, groundTint(world, environmentToward(world, backdropDirection(world, path.ray)).radiance));
      }
      normal = normalAt(interaction);
      if (inputs.lit && !interaction.isParticle)
        sums.direct += measured(mul(path.throughput, glowOf(world, interaction)));
      if (!takeTurn(world, settings, path, interaction)) continue;
      if (!interaction.isParticle && interaction.bsdf.showsImage) scatter(world, path, interaction, LIKELIEST_WAY);
      else if (inputs.lit && canSampleLights(world, interaction))
        sums.direct += measured(lightFromSample(world, settings, path, interaction, u.light, blankVertex()));
    }
    sums.albedo = add(sums.albedo, albedo);
    sums.normal = add(sums.normal, normal);
  }
  const guides = guidePixels({
    albedo: min(scale(sums.albedo, 1 / sampleCount), ONE),
    normal: scale(sums.normal, 1 / sampleCount),
    distance: sums.distance / Math.max(sums.hits, 1),
    direct: sums.direct / sampleCount,
  });
  return { ...guides, cost: vec4(sums.cost / sampleCount, 0, 0, 0) };
}
