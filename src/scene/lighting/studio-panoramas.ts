// Photographic studios as panoramas: a seamless backdrop and a few softboxes.
import { lerp, radians, smoothstep } from '../../math/scalar.ts';
import { addScaled, cross, dot, mix, splat, vec3, type Vec3 } from '../../math/vector.ts';
import { directionAt, elevationOfRow, paintPanorama } from './equirectangular.ts';
import type { StudioName } from './lighting-presets.ts';
import type { Panorama } from '../model.ts';

const HEIGHT = 128;

/** All angles are in degrees. */
interface Softbox {
  readonly azimuth: number;
  readonly elevation: number;
  readonly width: number;
  readonly height: number;
  readonly radiance: Vec3;
  /** Its radiance falls to this share at its lower edge, which draws a gradient over polished things. */
  readonly foot?: number;
}

interface Studio {
  readonly zenith: Vec3;
  readonly horizon: Vec3;
  readonly ground: Vec3;
  readonly softboxes: readonly Softbox[];
  /** Dark cards, which hide what is behind them. Without them metal has no edges. */
  readonly flags?: readonly Softbox[];
}

// The default camera stands at an azimuth of about 60 degrees. Softboxes stay out of its view.
const STUDIOS: Record<StudioName, Studio> = {
  studio: {
    zenith: splat(0.16),
    horizon: vec3(0.42, 0.43, 0.45),
    ground: vec3(0.3, 0.305, 0.32),
    softboxes: [
      { azimuth: 110, elevation: 42, width: 36, height: 30, radiance: vec3(9.6, 9.25, 8.8) },
      { azimuth: -5, elevation: 28, width: 30, height: 36, radiance: vec3(1.9, 2, 2.2) },
      { azimuth: -110, elevation: 52, width: 60, height: 14, radiance: splat(3.2) },
    ],
  },
  'dark-studio': {
    zenith: splat(0.008),
    horizon: vec3(0.028, 0.03, 0.036),
    ground: splat(0.012),
    softboxes: [
      { azimuth: 120, elevation: 55, width: 36, height: 26, radiance: vec3(9.5, 9, 8.4) },
      { azimuth: -50, elevation: 32, width: 10, height: 48, radiance: vec3(9, 10, 12) },
      { azimuth: -175, elevation: 32, width: 10, height: 48, radiance: splat(9) },
      { azimuth: 15, elevation: 22, width: 30, height: 24, radiance: splat(1.2) },
    ],
  },
  neon: {
    zenith: vec3(0.008, 0.006, 0.025),
    horizon: vec3(0.04, 0.02, 0.085),
    ground: vec3(0.012, 0.008, 0.03),
    softboxes: [
      { azimuth: 140, elevation: 32, width: 16, height: 50, radiance: vec3(14, 1.4, 5.5) },
      { azimuth: -25, elevation: 32, width: 16, height: 50, radiance: vec3(0.8, 7, 14) },
      { azimuth: 55, elevation: 70, width: 50, height: 8, radiance: splat(5) },
    ],
  },
  // A key from the left, a graded scrim behind for level faces to mirror, and a card below for upright ones.
  product: {
    zenith: splat(0.1),
    horizon: splat(0.14),
    ground: splat(0.24),
    flags: [
      { azimuth: 52, elevation: 2, width: 30, height: 70, radiance: splat(0.02) },
      { azimuth: -62, elevation: 0, width: 26, height: 80, radiance: splat(0.015) },
      { azimuth: -178, elevation: 0, width: 22, height: 80, radiance: splat(0.015) },
    ],
    softboxes: [
      { azimuth: 128, elevation: 46, width: 40, height: 40, radiance: vec3(7.3, 7.25, 7.15), foot: 0.3 },
      { azimuth: -120, elevation: 46, width: 72, height: 66, radiance: splat(2.1), foot: 0.1 },
      { azimuth: -14, elevation: 8, width: 12, height: 84, radiance: vec3(2.3, 2.35, 2.45), foot: 0.3 },
      { azimuth: 128, elevation: -22, width: 56, height: 50, radiance: splat(0.75), foot: 0.1 },
    ],
  },
  // A bright tent, in which black flags draw the outlines.
  'high-key': {
    zenith: splat(0.85),
    horizon: splat(0.5),
    ground: splat(0.55),
    flags: [
      { azimuth: -45, elevation: 0, width: 34, height: 100, radiance: splat(0.02) },
      { azimuth: 172, elevation: 0, width: 24, height: 100, radiance: splat(0.02) },
      { azimuth: 40, elevation: 0, width: 22, height: 70, radiance: splat(0.04) },
    ],
    softboxes: [{ azimuth: 122, elevation: 50, width: 46, height: 46, radiance: splat(3.6), foot: 0.3 }],
  },
  // Long graded strips in the dark, for metal and glass.
  strips: {
    zenith: splat(0.02),
    horizon: splat(0.04),
    ground: splat(0.1),
    softboxes: [
      { azimuth: 128, elevation: 12, width: 26, height: 100, radiance: splat(5), foot: 0.1 },
      { azimuth: -22, elevation: 12, width: 12, height: 100, radiance: splat(5), foot: 0.1 },
      { azimuth: -120, elevation: 54, width: 80, height: 62, radiance: splat(2.2), foot: 0 },
    ],
  },
  overcast: {
    zenith: vec3(1.2, 1.22, 1.27),
    horizon: vec3(0.6, 0.62, 0.65),
    ground: vec3(0.3, 0.3, 0.29),
    softboxes: [],
  },
};

/**
 * Gives the share of a softbox's radiance that arrives from a direction. Edges are two texels soft, so reflections show
 * no steps.
 */
function coverageOf({ azimuth, elevation, width, height, foot = 1 }: Softbox): (direction: Vec3) => number {
  const axis = directionAt(azimuth, elevation);
  const right = directionAt(azimuth + 90, 0);
  const up = cross(right, axis);
  const [halfWidth, halfHeight] = [Math.tan(radians(width / 2)), Math.tan(radians(height / 2))];
  const edge = (2.5 * Math.PI) / HEIGHT;
  const nearest = 1 / Math.hypot(1, halfWidth + edge, halfHeight + edge);
  return (direction) => {
    const depth = dot(direction, axis);
    if (depth < nearest) return 0;
    const x = dot(direction, right) / depth;
    const y = dot(direction, up) / depth;
    const within = (half: number, offset: number): number => smoothstep(-edge / 2, edge / 2, half - Math.abs(offset));
    return within(halfWidth, x) * within(halfHeight, y) * lerp(foot, 1, smoothstep(-halfHeight, halfHeight, y));
  };
}

export function studioPanorama(name: StudioName): Panorama {
  const { zenith, horizon, ground, softboxes, flags = [] } = STUDIOS[name];
  const cards = [...flags, ...softboxes];
  const coverages = cards.map(coverageOf);
  const backdrop = Array.from({ length: HEIGHT }, (_, row) => {
    const elevation = elevationOfRow(row, HEIGHT);
    return mix(horizon, elevation > 0 ? zenith : ground, smoothstep(0, 60, Math.abs(elevation)));
  });
  return paintPanorama(HEIGHT, (direction, row) => {
    let radiance = backdrop[row];
    for (let index = 0; index < cards.length; index++) {
      const coverage = coverages[index](direction);
      if (coverage > 0) radiance = (index < flags.length ? mix : addScaled)(radiance, cards[index].radiance, coverage);
    }
    return radiance;
  });
}
