// What a photographer may ask of the floor that shows only shadows: that they fade, and that it mirrors the objects.
import { saturate, square } from '../../math/scalar.ts';
import { addScaled, dot, normalize, vec2, vec3 } from '../../math/vector.ts';
import { squareToDisc } from '../../math/warp.ts';
import { features } from '../features.ts';
import { RAY_START, rayFrom } from '../geometry/ray.ts';
import { nextStop } from '../geometry/visibility.ts';
import { tabulatedPoint } from '../sampler.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import { originToward, type Interaction } from './interaction.ts';
import { CHANNEL_DIMENSION, type Path } from './path.ts';

/** From the picture's edge, in shares of that side: where a fade begins, and how far it runs. */
const FADE_START = 0.015;
const FADE_LENGTH = 0.16;

function fadeAlong(place: number, size: number): number {
  const t = saturate(((Math.min(place, size - place) - 0.5) / size - FADE_START) / FADE_LENGTH);
  return t * t * (3 - 2 * t);
}

/** How much of the floor's shadow and reflection the path's pixel keeps. */
export const fadeAt = (world: World, { frame }: PathSettings, { pixel }: Path): number =>
  world.header.floorFade > 0 ? fadeAlong(pixel.x, frame.x) * fadeAlong(pixel.y, frame.y) : 1;

/**
 * By chance, sends a camera ray on as a mirror would. Only objects are mirrored, since what lies behind the floor
 * already shows its own sheen. They cover the background, and so are in a transparent picture too.
 */
export function mirrorsInFloor(world: World, settings: PathSettings, path: Path, interaction: Interaction): boolean {
  if (!features.floorReflection || !path.fromCamera || interaction.isParticle) return false;
  const u = tabulatedPoint(world, path.sampler, CHANNEL_DIMENSION);
  const chance = interaction.facet.instance.shadowCatcher * world.header.floorReflection;
  if (u.y >= chance * fadeAt(world, settings, path)) return false;

  const slope = squareToDisc(vec2(u.z, u.w));
  const spread = square(world.header.floorBlur);
  const normal = normalize(vec3(spread * slope.x, 1, spread * slope.y));
  const wi = addScaled(interaction.heading, normal, -2 * dot(interaction.heading, normal));
  if (wi.y <= 0) return false;
  const ray = rayFrom(originToward(interaction, wi), wi);
  const { hit } = nextStop(world, ray, {
    anyOpaque: false,
    fromCamera: true,
    after: RAY_START,
    camera: settings.camera,
    media: path.media,
    shadow: false,
    u: 0.5,
  });
  if (!hit.found) return false;
  path.ray = ray;
  path.passed = RAY_START;
  path.alive = true;
  path.steps += 1;
  return true;
}
