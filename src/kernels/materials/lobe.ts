// The contract that every lobe keeps. Directions are unit vectors in the world and point away from the surface.
//
//   prepare…(…, wo)     does all that depends only on the view, table lookups included, and finds the lobe's `albedo`
//   eval…(lobe, wi)     gives a `Scattering`
//   sample…(lobe, u)    gives a `LobeSample`
import { ZERO, type Vec3 } from '../../math/vector.ts';

export const LOBE = {
  diffuse: 0,
  reflection: 1,
  transmission: 2,
  sheen: 3,
  clearcoat: 4,
  diffuseTransmission: 5,
  particle: 6,
};

export interface Scattering {
  /** f |cos θi|, without any perfectly smooth part. */
  readonly value: Vec3;
  /** The density, per solid angle, with which sampling gives this direction. */
  readonly pdf: number;
}

export const NO_SCATTERING: Scattering = { value: ZERO, pdf: 0 };

export interface LobeSample extends Scattering {
  readonly wi: Vec3;
  /**
   * If so, `value` is the light that goes this one way and `pdf` the chance of it. If not, evaluate the lobe to learn
   * them.
   */
  readonly delta: boolean;
  readonly lobe: number;
  /** Whether the direction came out on the wrong side of the lobe's horizon. */
  readonly failed: boolean;
}

export const roughSample = (wi: Vec3, lobe: number): LobeSample => ({
  ...NO_SCATTERING,
  wi,
  delta: false,
  lobe,
  failed: false,
});

/** How much a colour deserves to be sampled. Not its luminance, which would starve pure blue. */
export const importanceOf = (color: Vec3): number => (color.x + color.y + color.z) * (1 / 3);
