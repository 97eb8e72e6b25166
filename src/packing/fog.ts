// The layer of fog that a scene stands in.
import { isEmpty, radiusOf, type Bounds } from '../math/bounds.ts';
import { clamp } from '../math/scalar.ts';
import { ZERO, type Vec3 } from '../math/vector.ts';
import type { Fog } from '../scene/document.ts';
import { MOST_ANISOTROPY } from './material-record.ts';

interface FogHeader {
  readonly fogAlbedo: Vec3;
  readonly fogDensity: number;
  readonly fogAnisotropy: number;
  readonly fogBottom: number;
  readonly fogTop: number;
}

/** Above the highest object or lamp, as a share of its height. */
const HEADROOM = 0.1;

/** `bounds` are the objects' and `lampTop` is the highest lamp's height, both in the packed scene's coordinates. */
export function fogHeader(fog: Fog | undefined, bounds: Bounds, lampTop: number): FogHeader {
  if (!fog || isEmpty(bounds)) return { fogAlbedo: ZERO, fogDensity: 0, fogAnisotropy: 0, fogBottom: 0, fogTop: 0 };
  const bottom = bounds.min.y;
  return {
    fogAlbedo: fog.color,
    fogDensity: Math.min(fog.density, 1e12),
    fogAnisotropy: clamp(fog.anisotropy, -MOST_ANISOTROPY, MOST_ANISOTROPY),
    // It reaches down to a floor, which lies a little lower.
    fogBottom: bottom - 1e-3 * radiusOf(bounds),
    fogTop: bottom + (fog.height > 0 ? fog.height : (1 + HEADROOM) * (Math.max(bounds.max.y, lampTop) - bottom)),
  };
}
