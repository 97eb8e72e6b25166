// What each node of each albedo table holds, found by integrating the lobes. Each function undoes its lookup's change
// of coordinates.
import {
  BRUSHED_TABLE,
  GLASS_TABLE,
  MAX_CONTRAST,
  MIRROR_TABLE,
  RISE_TABLE,
  SHEEN_TABLE,
  type Table,
} from '../../src/kernels/materials/albedo-tables.ts';
import {
  fresnelDielectric,
  fresnelRise,
  reflect,
  reflectsTotally,
  refract,
} from '../../src/kernels/materials/fresnel.ts';
import {
  alphaOf,
  evalFacet,
  MIN_ALPHA,
  MIN_COSINE,
  prepareGgx,
  sampleFacet,
  type Ggx,
} from '../../src/kernels/materials/ggx.ts';
import { evalSheen, MIN_SHEEN_ROUGHNESS, NO_SHEEN } from '../../src/kernels/materials/sheen.ts';
import { frameAround } from '../../src/math/frame.ts';
import { fract, square } from '../../src/math/scalar.ts';
import { dot, normalize, ONE, vec2, vec3, type Vec2, type Vec3 } from '../../src/math/vector.ts';

const FRAME = frameAround(vec3(0, 0, 1));
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Over the unit square, on a Fibonacci lattice. */
function mean(count: number, integrand: (u: Vec2) => number): number {
  let sum = 0;
  for (let index = 0; index < count; index++)
    sum += integrand(vec2((index + 0.5) / count, fract((index + 0.5) * GOLDEN_RATIO)));
  return sum / count;
}

/** Over the facets that the viewer sees. */
const overFacets = (ggx: Ggx, integrand: (facet: Vec3, cosine: number) => number): number =>
  mean(4181, (u) => {
    const facet = sampleFacet(ggx, u);
    return integrand(facet, dot(ggx.wo, facet));
  });

/** The weight of a sample that leaves a facet along `wi`, which must be on this `side` of the surface. */
function escaping(ggx: Ggx, facet: Vec3, wi: Vec3, side: number): number {
  if (wi.z * side <= 0) return 0;
  const { value, pdf } = evalFacet(ggx, facet, wi, 1);
  return value / pdf;
}

const reflected = (ggx: Ggx, facet: Vec3, cosine: number): number =>
  escaping(ggx, facet, reflect(ggx.wo, facet, cosine), 1);
const mirrorAlbedo = (ggx: Ggx): number => overFacets(ggx, (facet, cosine) => reflected(ggx, facet, cosine));

function viewAt(rootOfCosine: number): Vec3 {
  const cosine = Math.max(square(rootOfCosine), MIN_COSINE);
  return vec3(Math.sqrt(1 - square(cosine)), 0, cosine);
}

const isotropic = ({ x, y }: Vec3, refracts: boolean): Ggx => ({
  ...prepareGgx(FRAME, viewAt(x), alphaOf(y, 0), refracts),
  smooth: false,
});

function iorAt(coordinate: number): number {
  const contrast = MAX_CONTRAST * square(coordinate);
  return (1 + contrast) / (1 - contrast);
}

function stretchedMirrorAlbedo(elevation: number, azimuth: number, spread: Vec2): number {
  const alpha = vec2(Math.max(spread.x, MIN_ALPHA), Math.max(spread.y, MIN_ALPHA));
  const reach = (1 - elevation) / Math.hypot(1 - azimuth, azimuth);
  const view = normalize(vec3((reach * (1 - azimuth)) / alpha.x, (reach * azimuth) / alpha.y, elevation));
  return mirrorAlbedo(prepareGgx(FRAME, view, alpha, false));
}

function meanRise(point: Vec3): number {
  const ggx = isotropic(point, false);
  return (
    overFacets(ggx, (facet, cosine) => reflected(ggx, facet, cosine) * fresnelRise(cosine, iorAt(point.z))) /
    mirrorAlbedo(ggx)
  );
}

function glassAlbedoRatio(point: Vec3, grid: number): number {
  const ggx = isotropic(point, true);
  const eta = grid % 2 === 0 ? iorAt(point.z) : 1 / iorAt(point.z);
  const albedo = overFacets(ggx, (facet, cosine) => {
    const reflectance = grid < 2 ? fresnelDielectric(cosine, eta) : Number(reflectsTotally(cosine, eta));
    return (
      reflectance * reflected(ggx, facet, cosine) +
      (1 - reflectance) * escaping(ggx, facet, refract(ggx.wo, facet, cosine, eta), -1)
    );
  });
  return albedo / mirrorAlbedo(isotropic(point, false));
}

function fibreAlbedo({ x, y }: Vec3): number {
  const sheen = {
    ...NO_SHEEN,
    normal: FRAME.normal,
    wo: viewAt(x),
    roughness: Math.max(square(y), MIN_SHEEN_ROUGHNESS / 2),
    color: ONE,
  };
  // z is the square of a uniform number, which crowds the points at the horizon, where the lobe is.
  return mean(28657, (u) => {
    const { x: sine, z } = viewAt(u.x);
    return (
      4 *
      Math.PI *
      u.x *
      evalSheen(sheen, vec3(sine * Math.cos(Math.PI * u.y), sine * Math.sin(Math.PI * u.y), z)).value.x
    );
  });
}

interface Integral {
  readonly table: Table;
  readonly at: (point: Vec3, grid: number) => number;
}

/** In the order of the tables in memory. */
export const INTEGRALS: Readonly<Record<string, Integral>> = {
  mirror: { table: MIRROR_TABLE, at: ({ x, y }) => stretchedMirrorAlbedo(x, 0, alphaOf(y, 0)) },
  brushed: {
    table: BRUSHED_TABLE,
    at: ({ x, y, z }, grid) =>
      stretchedMirrorAlbedo(x, grid / (BRUSHED_TABLE.grids - 1), vec2(square(z), square(y * z))),
  },
  rise: { table: RISE_TABLE, at: meanRise },
  glass: { table: GLASS_TABLE, at: glassAlbedoRatio },
  sheen: { table: SHEEN_TABLE, at: fibreAlbedo },
};

export const nodeCount = ({ columns, rows, layers, grids }: Table): number => columns * rows * layers * grids;

/** In thousandths, as it is stored. */
export function nodeValue({ table: { columns, rows, layers }, at }: Integral, index: number): number {
  const coordinate = (stride: number, count: number): number =>
    (Math.floor(index / stride) % count) / Math.max(count - 1, 1);
  const point = vec3(coordinate(1, columns), coordinate(columns, rows), coordinate(columns * rows, layers));
  return Math.round(1000 * at(point, Math.floor(index / (columns * rows * layers))));
}
