// A backplate as seen through glass that bends or tints it. Anywhere else it is laid under the finished picture.
import { read } from '../../math/records.ts';
import { saturate } from '../../math/scalar.ts';
import { distance, dot, vec2, type Vec2, type Vec3 } from '../../math/vector.ts';
import { TEXTURE } from '../textures/layout.ts';
import { sampleImage } from '../textures/texture.ts';
import type { PathSettings } from '../trace-inputs.ts';
import type { World } from '../world.ts';
import type { Path } from './path.ts';

export interface BackplateView {
  readonly color: Vec3;
  /** 0 for a ray that still points at its own pixel, as through a pane, and 1 for one that a lens has turned. */
  readonly bent: number;
}

/** In radians. */
const LEAST_BEND = 0.005;
/** Keeps a ray that was turned sideways or back within a few widths of the photograph, which repeats, mirrored. */
const LEAST_AHEAD = 0.3;

/** In pixels, from the camera's axis. */
function projected({ camera: { tn, qx, qy } }: PathSettings, direction: Vec3): Vec2 {
  const divisor = Math.max(dot(direction, tn), LEAST_AHEAD) * dot(qx, qx);
  return vec2(dot(direction, qx) / divisor, dot(direction, qy) / divisor);
}

/** The photograph is taken to be far away, and to fill the frame. */
export function backplateAlong(world: World, settings: PathSettings, path: Path, direction: Vec3): BackplateView {
  const { frame } = settings;
  const texture = read(TEXTURE, world.scene.tables, world.header.backplate);
  const from = projected(settings, path.sight);
  const to = projected(settings, direction);
  const step = Math.min(texture.width / frame.x, texture.height / frame.y);
  const u = 0.5 + ((path.pixel.x + to.x - from.x - frame.x / 2) * step) / texture.width;
  const v = 0.5 - ((path.pixel.y + to.y - from.y - frame.y / 2) * step) / texture.height;
  return {
    color: sampleImage(world.scene.tables, texture, vec2(u, v)),
    bent: saturate(distance(direction, path.sight) / LEAST_BEND - 1),
  };
}
