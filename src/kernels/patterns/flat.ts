// Patterns that lie on a surface: cloth, tiles and knurling. They are box mapped, and noise makes no two repeats alike.
import { fract, smoothstep, square, wrap } from '../../math/scalar.ts';
import { addScaled, dot, scale, vec2, vec3, ZERO, type Vec2, type Vec3 } from '../../math/vector.ts';
import { boxSide, boxWeights, componentOf, outOfAxes } from '../dressing/rest-space.ts';
import { PATTERN_KIND, type PatternValue } from './layout.ts';
import { randomAt, type Noise, type NoiseTable } from './noise.ts';

/**
 * The vectors of these three have x to the right and y up. Each thread floats over `float` others, and under as many.
 */
function cloth(table: NoiseTable, { x, y }: Vec2, float: number): PatternValue {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const step = float === 1 ? wrap(column + row, 2) : wrap(row - column, 4);
  const isWarp = step < float;
  const across = 2 * fract(isWarp ? x : y) - 1;
  const along = (2 * (isWarp ? step + fract(y) : 2 * float - 1 - step + fract(x))) / float - 1;
  const thread = randomAt(table, isWarp ? vec3(column, 0, 0) : vec3(0, row, 1)).x;
  return {
    share: isWarp ? 0 : 1,
    shade: (1 + 0.14 * thread) * (1 - 0.45 * square(across * across)) * (1 - 0.3 * square(along * along)),
    slope: isWarp ? vec3(-across, -0.5 * along, 0) : vec3(-0.5 * along, -across, 0),
    grain: isWarp ? vec3(0, 1, 0) : vec3(1, 0, 0),
  };
}

function masonry(table: NoiseTable, { x, y }: Vec2, isBrick: boolean): PatternValue {
  const height = isBrick ? 1 / 3 : 1;
  const joint = isBrick ? 0.022 : 0.02;
  const row = Math.floor(y / height + 0.5);
  const shifted = x + 0.5 + (isBrick ? 0.5 * row : 0);
  const u = fract(shifted) - 0.5;
  const v = y / height - row;
  const toSide = 0.5 - Math.abs(u);
  const toEnd = height * (0.5 - Math.abs(v));
  const random = randomAt(table, vec3(Math.floor(shifted), row, 0));
  const face = smoothstep(0.8 * joint, 1.1 * joint, Math.min(toSide, toEnd));
  const bevel = vec2(1 - smoothstep(joint, 2.5 * joint, toSide), 1 - smoothstep(joint, 2.5 * joint, toEnd));
  return {
    share: 1 - face,
    shade: 1 + face * random.x * (isBrick ? 0.35 : 0.08),
    slope: scale(vec3(0.03 * random.y - Math.sign(u) * bevel.x, 0.03 * random.z - Math.sign(v) * bevel.y, 0), face),
    grain: vec3(1, 0, 0),
  };
}

function knurl({ x, y }: Vec2): PatternValue {
  const a = fract(x + 0.6 * y) - 0.5;
  const b = fract(x - 0.6 * y) - 0.5;
  const slope =
    Math.abs(a) > Math.abs(b) ? scale(vec3(1, 0.6, 0), -Math.sign(a)) : scale(vec3(1, -0.6, 0), -Math.sign(b));
  return { share: square(2 * Math.max(Math.abs(a), Math.abs(b))), shade: 1, slope, grain: vec3(1, 0, 0) };
}

function onSide(table: NoiseTable, kind: number, place: Vec2): PatternValue {
  if (kind === PATTERN_KIND.knurl) return knurl(place);
  if (kind >= PATTERN_KIND.tiles) return masonry(table, place, kind === PATTERN_KIND.bricks);
  return cloth(table, place, kind === PATTERN_KIND.twill ? 2 : 1);
}

export function flatPattern(table: NoiseTable, kind: number, point: Vec3, normal: Vec3, wear: Noise): PatternValue {
  const weights = boxWeights(normal);
  let sum: PatternValue = { share: 0, shade: 0, slope: ZERO, grain: ZERO };
  for (let axis = 0; axis < 3; axis++) {
    const weight = componentOf(weights, axis);
    if (weight > 0) {
      const { right, up } = boxSide(axis, false);
      const side = { axisX: right, axisY: up, axisZ: ZERO };
      const value = onSide(table, kind, vec2(dot(point, right), dot(point, up)));
      sum = {
        share: sum.share + weight * value.share,
        shade: sum.shade + weight * value.shade,
        slope: addScaled(sum.slope, outOfAxes(side, value.slope), weight),
        grain: addScaled(sum.grain, outOfAxes(side, value.grain), weight),
      };
    }
  }
  return { ...sum, shade: sum.shade * (1 + 0.3 * wear.value), slope: addScaled(sum.slope, wear.slope, 0.15) };
}
