// The guide kernel: what a pixel shows, for the denoiser. Its path takes the integrator's steps, but seeks no light and makes no noise.
import { add, maxComponent, min, mul, ONE, scale, vec4, ZERO, type Vec3, type Vec4 } from '../math/vector.ts';
import { encodeGuides } from './guides.ts';
import { environmentToward } from './lights/environment.ts';
import { backdropDirection, groundTint, hasGround } from './lights/ground.ts';
import { glowPatternAt } from './materials/appearance.ts';
import { GREEN, rollDice, startPath } from './path/path.ts';
import { scatter, takeTurn } from './path/scatter.ts';
import { albedoAt, escaped, followRay, normalAt, siteOf, type Site } from './path/site.ts';
import type { SampleRange } from './trace-inputs.ts';
import { openWorld, type World } from './world.ts';

/** In place of random numbers, these take the likelier way at glass, and always survive the roulette. */
const LIKELIEST_WAY = vec4(0.5, 0.5, 0.5, 0);
/** These get through all but a dense medium. */
const FAR_FLIGHT = vec4(0.99, 0.5, 0, 0);

/** A pattern on a display is detail to be kept, just as a texture is. */
function colorOf(world: World, site: Site): Vec3 {
  if (site.isParticle) return albedoAt(site);
  return min(add(albedoAt(site), glowPatternAt(world.scene, site.surface.material, site.surface.coordinates)), ONE);
}

/** The mean over the samples: see `guides.ts`. */
export function guideKernel(
  x: number,
  y: number,
  { settings, left, bottom, firstSample, sampleCount }: SampleRange,
): Vec4 {
  const world = openWorld(settings.scene);
  const sums = { albedo: ZERO, normal: ZERO, distance: 0, hits: 0, cost: 0 };
  for (let sample = firstSample; sample < firstSample + sampleCount; sample++) {
    const path = { ...startPath(world, settings, left + x, bottom + y, sample), channel: GREEN, throughput: ONE };
    let albedo = ONE;
    let normal = ZERO;
    while (path.alive) {
      path.alive = false;
      const { throughput, steps } = path;
      const arrival = followRay(world, settings, path, { ...FAR_FLIGHT, w: rollDice(world, path).travel.w });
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
      const site = siteOf(world, path, arrival);
      albedo = mul(albedo, colorOf(world, site));
      if (hasGround(world) && !site.isParticle && site.facet.instance.shadowCatcher === 1) {
        albedo = mul(albedo, groundTint(world, environmentToward(world, backdropDirection(world, path.ray)).radiance));
      }
      normal = normalAt(site);
      if (!site.isParticle && site.bsdf.showsImage && takeTurn(world, settings, path, site))
        scatter(world, path, site, LIKELIEST_WAY);
    }
    sums.albedo = add(sums.albedo, albedo);
    sums.normal = add(sums.normal, normal);
  }
  return encodeGuides({
    albedo: scale(sums.albedo, 1 / sampleCount),
    normal: scale(sums.normal, 1 / sampleCount),
    distance: sums.distance / Math.max(sums.hits, 1),
    cost: sums.cost / sampleCount,
  });
}
