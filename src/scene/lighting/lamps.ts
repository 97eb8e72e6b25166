// The lights that a user adds to a scene, as opposed to those that come with a model.
import { luminance, max, mul, scale, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Lamp } from '../document.ts';

/** In kelvin. The approximation below holds over this range. */
export const TEMPERATURES = [1000, 15_000] as const;

export const hasArea = (type: Lamp['type']): type is 'rectangle' | 'disc' => type === 'rectangle' || type === 'disc';

/** The colour of a black body, with a luminance of 1, by Krystek's (1985) fit in CIE 1960 coordinates. */
export function blackBody(kelvin: number): Vec3 {
  const quadratic = (a: number, b: number, c: number): number => a + (b + c * kelvin) * kelvin;
  const u = quadratic(0.860117757, 1.54118254e-4, 1.28641212e-7) / quadratic(1, 8.42420235e-4, 7.08145163e-7);
  const v = quadratic(0.317398726, 4.22806245e-5, 4.20481691e-8) / quadratic(1, -2.89741816e-5, 1.61456053e-7);
  const [x, z] = [(3 * u) / (2 * v), (4 - u - 10 * v) / (2 * v)];
  // From XYZ, with Y = 1. Below 1,900 K the colour is redder than Rec. 709 can show.
  const color = max(
    vec3(
      3.24097 * x - 1.53738 - 0.49861 * z,
      -0.96924 * x + 1.87597 + 0.04156 * z,
      0.05563 * x - 0.20398 + 1.05697 * z,
    ),
    ZERO,
  );
  return scale(color, 1 / luminance(color));
}

/** `color` acts as a filter in front of the hot body. */
export const lampColor = ({ color, temperature }: Lamp): Vec3 =>
  temperature === undefined ? color : mul(color, blackBody(temperature));
