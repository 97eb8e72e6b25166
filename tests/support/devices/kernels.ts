// Small kernels that between them use the whole subset. Each reads random numbers for its pixel from `noise`.
import { features } from '../../../src/kernels/features.ts';
import {
  layout,
  loadFloat,
  loadPixel,
  loadSlot,
  read,
  readItem,
  type Pixels,
  type Slots,
} from '../../../src/math/records.ts';
import { clamp } from '../../../src/math/scalar.ts';
import {
  add,
  cross,
  dot,
  normalize,
  ONE,
  scale,
  vec3,
  vec4,
  withW,
  xyz,
  ZERO,
  type Vec3,
  type Vec4,
} from '../../../src/math/vector.ts';

interface Tuning {
  readonly offset: Vec3;
  readonly flipped: boolean;
}

export interface TestInputs {
  readonly noise: Pixels;
  readonly table: Slots;
  readonly tuning: Tuning;
  readonly turns: number;
}

export const TABLE_SLOTS = 9000;
const UP = normalize(vec3(1, 2, 3));
const ENTRY = layout({ weight: 'float', direction: 'vec3', uv: 'vec2', color: 'vec4' });

/**
 * The non-negative remainder of whole numbers below 2^22. The half keeps a GPU's inexact division from landing one off.
 */
const modulo = (x: number, divisor: number): number => x - divisor * Math.floor((x + 0.5) / divisor);

export function records(x: number, y: number, { noise, tuning: { offset, flipped } }: TestInputs): Vec4 {
  const u = loadPixel(noise, x, y);
  const ray = { origin: offset, direction: xyz(u) };
  const { origin, direction: turned } = { ...ray, direction: flipped ? cross(UP, ray.direction) : ray.direction };
  const chosen = u.w > 0.5 === flipped ? { at: origin, lit: true } : { at: turned, lit: u.x <= u.y };
  return withW(add(chosen.at, ONE), chosen.lit && !(u.z >= 0.9) ? noise.width : -noise.height);
}

function classify(v: Vec3): Vec3 {
  if (v.x < 0.2) return ZERO;
  if (v.y < 0.6) {
    if (v.z < 0.3) return scale(v, 2);
    if (v.z > 0.8) {
      if (v.x > 0.5) return ONE;
    }
  } else if (v.z < 0.5) return UP;
  const bent = cross(v, UP);
  return dot(bent, bent) > 0.1 || v.x > 0.9 ? normalize(bent) : bent;
}

function halved(value: number, times = 2): number {
  while (times > 0) {
    value /= 2;
    times--;
  }
  return value;
}

export function earlyReturns(x: number, y: number, { noise }: TestInputs): Vec4 {
  const u = loadPixel(noise, x, y);
  if (u.w < 0.1) return vec4(x, y, 0, 1);
  return withW(add(classify(xyz(u)), classify(vec3(u.z, u.w, u.x))), halved(u.x) + halved(u.y, 3));
}

export function loops(x: number, y: number, { noise, turns }: TestInputs): Vec4 {
  const u = loadPixel(noise, x, y);
  let point = xyz(u);
  let visits = 0;
  let previous = -1;
  for (let outer = 0; outer < turns; outer++) {
    if (modulo(outer + x, 3) === 0) continue;
    const before = visits;
    for (let inner = 0; ; inner += 1) {
      if (inner > u.x * 8) break;
      if (inner === y) continue;
      visits++;
    }
    previous = before;
    point = vec3(point.y, point.z, point.x);
    if (visits > u.w * 32) break;
  }
  return vec4(point.x, point.y, visits, previous);
}

interface Tally {
  count: number;
  sum: Vec3;
}

function note(tally: Tally, v: Vec3): void {
  if (v.x < 0.3) return;
  tally.count += 1;
  tally.sum = add(tally.sum, v);
}

export function mutation(x: number, y: number, { noise, table }: TestInputs): Vec4 {
  const tally: Tally = { count: 0, sum: ZERO };
  const alias = tally;
  note(tally, xyz(loadPixel(noise, x, y)));
  const copy = { ...tally };
  const first = tally.sum;
  for (let index = 0; tally.count < 3; index++) note(alias, xyz(loadSlot(table, x + y + index)));
  copy.count *= 10;
  return vec4(tally.sum.x, first.y, copy.count, tally.count);
}

export function memory(x: number, y: number, { noise, table }: TestInputs): Vec4 {
  const u = loadPixel(noise, noise.width - 1 - x, modulo(y + 1, noise.height));
  const slot = Math.floor(u.x * 8192);
  const entry = read(ENTRY, table, slot + ENTRY.slots);
  const behind = loadSlot(table, Math.floor(u.y * 4) - 2 + 2).x + loadSlot(table, TABLE_SLOTS - 1).w;
  return vec4(entry.weight + entry.direction.z, entry.uv.y + entry.color.w, loadFloat(table, slot, x + y), behind);
}

export function algebra(x: number, y: number, { noise }: TestInputs): Vec4 {
  const u = loadPixel(noise, x, y);
  const rounded = Math.floor(u.x * 8 - 4) + Math.ceil(u.y * 8 - 4) * Math.sign(Math.floor(u.z * 4) - 2);
  return vec4(
    rounded,
    Math.sqrt(Math.abs(u.x - u.y)),
    Math.max(u.x, u.y, Math.min(u.z, u.w)),
    clamp(-u.w / 3 - -u.x, 0, 1) * 2 ** 3,
  );
}

export function finiteness(x: number, y: number, { noise }: TestInputs): Vec4 {
  const u = loadPixel(noise, x, y);
  return vec4(
    Number.isFinite(u.x) ? 1 : 0,
    Number.isFinite(u.y) ? 1 : 0,
    Number.isFinite(u.z) ? 1 : 0,
    Number.isFinite(u.w) ? 1 : 0,
  );
}

export function exponentials(x: number, y: number, { noise }: TestInputs): Vec4 {
  const u = loadPixel(noise, x, y);
  const wide = Math.exp(u.x * 64 - 32);
  return vec4(Math.log(wide), Math.log2(u.y + 0.001), Math.pow(u.z * 4 + 0.001, u.w * 4 - 2), Math.exp(u.w * 8 - 4));
}

export function angles(x: number, y: number, { noise }: TestInputs): Vec4 {
  const u = loadPixel(noise, x, y);
  return vec4(
    Math.sin(u.x * 16 - 8),
    Math.cos(u.y * 16 - 8),
    Math.acos(u.z * 2 - 1),
    Math.atan2(u.w - 0.4999, u.x - 0.4999),
  );
}

export function optional(x: number, y: number, { noise, table }: TestInputs): Vec4 {
  const u = loadPixel(noise, x, y);
  let sheen = 0;
  for (let index = 0; index < 3; index++) if (features.sheen && u.x > 0.5) sheen += Math.sin(loadSlot(table, index).x);
  return vec4(sheen * u.y, features.alpha ? u.w : 1, x, y);
}

export function countUp(_x: number, _y: number, { turns }: TestInputs): Vec4 {
  let count = 0;
  while (count < turns) count++;
  return vec4(count, 0, 0, 1);
}

const TRIPLE = layout({ first: 'vec4', second: 'vec4', third: 'vec4' });

export function farItems(x: number, y: number, { table, turns }: TestInputs): Vec4 {
  const { first, second, third } = readItem(TRIPLE, table, turns * y, x + (1 - y) * 5_592_406);
  return vec4(first.x, second.y, third.z, third.w);
}

export function tail(x: number, _y: number, { table, turns }: TestInputs): Vec4 {
  return withW(xyz(loadSlot(table, turns + x)), loadFloat(table, turns, 4 * x + 3));
}

export function fourOutputs(x: number, y: number, inputs: TestInputs): Record<'a' | 'b' | 'c' | 'd', Vec4> {
  const noise = loadPixel(inputs.noise, x, y);
  const d = noise.x > 0.5 ? vec4(1, 2, 3, 4) : vec4(noise.w, noise.z, noise.y, noise.x);
  return { a: noise, b: vec4(x, y, inputs.turns, 0), c: loops(x, y, inputs), d };
}
