// Turns the photons around a point into the light that they stand for (Jensen 1996).
// The radius shrinks from one map to the next, so the blur vanishes as samples grow (Knaus and Zwicker 2011).
import { loadFloat, read } from '../../math/records.ts';
import { square } from '../../math/scalar.ts';
import { addScaled, dot, max, mul, scale, splat, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import { evalBsdf } from '../materials/bsdf.ts';
import { importanceOf } from '../materials/lobe.ts';
import { iorIn } from '../media/medium.ts';
import { credited, DARK_BANK, tinted, type Bank } from '../passes/bank.ts';
import type { Path, Vertex } from '../path/path.ts';
import { mediaToward, type Interaction } from '../path/interaction.ts';
import { choose } from '../sampler.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import { bucketOf, groupIn, levelAt, PHOTON, radiusAt } from './map.ts';

interface Catch {
  readonly irradiance: Vec3;
  /** Of one photon, drawn by its power. The material is evaluated for this direction alone. */
  readonly wi: Vec3;
  readonly shares: Bank;
}

function photonsAround(
  world: World,
  { photons: map, bounces }: PathSettings,
  path: Path,
  { position, surface, bsdf }: Interaction,
  u: number,
): Catch {
  const { lookup } = world.scene;
  const level = levelAt(map, position);
  const radius = radiusAt(map, level);
  const corner = addScaled(splat(-0.5), position, 0.5 / radius);
  let power = ZERO;
  let byGroup = DARK_BANK;
  let wi = ZERO;
  let random = u;
  for (let row = 0; row < 4; row++) {
    const up = row > 1 ? 1 : 0;
    const bucket = bucketOf(
      map,
      Math.floor(corner.x),
      Math.floor(corner.y) + up,
      Math.floor(corner.z) + row - 2 * up,
      level,
    );
    const end = loadFloat(lookup, map.buckets, bucket + 2);
    for (let index = loadFloat(lookup, map.buckets, bucket); index < end; index++) {
      const photon = read(PHOTON, lookup, map.list + index * PHOTON.slots);
      const offset = scale(sub(photon.position, position), 1 / radius);
      const nearness = 1 - dot(offset, offset);
      if (nearness > 0 && photon.level === level) {
        const fits =
          path.bounces + photon.bounces + Math.max(photon.glassBounces - path.glassBouncesLeft, 0) < bounces + 1;
        if (fits && (bsdf.transmits || dot(photon.wi, surface.geometricNormal) > 0)) {
          power = addScaled(power, photon.power, nearness);
          byGroup = credited(byGroup, path.groups, groupIn(photon.bounces), scale(photon.power, nearness));
          const pick = choose(
            random,
            Math.min((importanceOf(photon.power) * nearness) / Math.max(importanceOf(power), 1e-30), 1),
          );
          random = pick.u;
          if (pick.taken) wi = photon.wi;
        }
      }
    }
  }
  const whole = max(power, splat(1e-30));
  const shares = tinted(byGroup, vec3(1 / whole.x, 1 / whole.y, 1 / whole.z));
  // The weights 1 - d²/r² cover half of the disc's area.
  return { irradiance: scale(power, 2 / (Math.PI * square(radius))), wi, shares };
}

export function lightFromPhotons(
  world: World,
  settings: PathSettings,
  path: Path,
  interaction: Interaction,
  u: number,
  vertex: Vertex,
): Vec3 {
  if (!features.caustics || settings.photons.radius === 0 || interaction.focuses || interaction.isParticle) return ZERO;
  const { irradiance, wi, shares } = photonsAround(world, settings, path, interaction, u);
  vertex.causticShares = shares;
  if (dot(wi, wi) === 0) return ZERO;

  // How densely photons lie already holds the cosine, which the material would count again.
  const cosine = Math.max(
    Math.abs(dot(wi, interaction.surface.geometricNormal)),
    0.5 * Math.abs(dot(wi, interaction.bsdf.normal)),
    1e-6,
  );
  const ior = iorIn(world, mediaToward(interaction, wi), path.channel);
  return scale(
    mul(mul(path.throughput, evalBsdf(world.scene, interaction.bsdf, wi).value), irradiance),
    1 / (cosine * ior * ior),
  );
}
