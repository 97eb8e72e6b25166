// The polygons of a Mesh prim, with its primvars: values that vary over it by face, by point or by corner.
import { saturate } from '../../math/scalar.ts';
import { dot, normalize, vec3 } from '../../math/vector.ts';
import { normalsOf, uvsOf, withSharedValues, type Attribute, type PolygonMesh } from '../source/polygon-mesh.ts';
import { InputError } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import { indexRange, NONE, type Channel } from '../meshing/mesher.ts';
import { faceNormal } from '../meshing/polygons.ts';
import { withSmoothNormals } from '../meshing/smoothing.ts';
import type { Reading } from '../reading/reading.ts';
import type { Prim } from './prim.ts';
import { SUBDIVISION_ATTRIBUTES, subdivisionOf } from './subdivision.ts';

/** The primvars that a material wants. */
export interface Wanted {
  readonly uvs: readonly string[];
  readonly color?: string;
  readonly opacity?: string;
}

const USUAL_UVS = ['st', 'st0', 'st_0', 'UVMap', 'uv', 'map1'];
/** A face that points this far from the smooth normal is beside a hard edge, as a cube's are. */
const HARD_EDGE = Math.cos(0.7);

const identities = new WeakMap<object, number>();
let identityCount = 0;

export function identityOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!identities.has(value)) identities.set(value, identityCount++);
  return `#${identities.get(value)}`;
}

/** Colours may have an alpha, and UVs a third number. */
export function primvarStride(prim: Prim, name: string, leastSize: number): number {
  const size = /\D([234])[fhd]?(\[\])?$/.exec(String(prim.propertyMetadata(name, 'typeName')))?.[1];
  return Math.max(Number(size ?? 0), leastSize);
}

const normalsName = (prim: Prim): string => (prim.numbers('primvars:normals') ? 'primvars:normals' : 'normals');

/** Exporters do not always give the mesh the name that the material asks for. */
function uvName(prim: Prim, wanted: string): string {
  const given = [wanted, ...USUAL_UVS].map((name) => `primvars:${name}`).find((name) => prim.numbers(name));
  return given ?? prim.propertyNames.find((name) => /^primvars:(st|uv|texcoord)[^:]*$/i.test(name)) ?? '';
}

/** Equal for prims that read their geometry from the same place, as copies of one asset do. */
export function meshKey(prim: Prim, { uvs, color, opacity }: Wanted): string {
  const primvars = [
    normalsName(prim),
    ...uvs.map((name) => uvName(prim, name)),
    `primvars:${color}`,
    `primvars:${opacity}`,
  ];
  const names = [
    'points',
    'faceVertexCounts',
    'faceVertexIndices',
    'orientation',
    ...SUBDIVISION_ATTRIBUTES,
    ...primvars.flatMap((name) => [name, `${name}:indices`]),
  ];
  return names.map((name) => identityOf(prim.value(name))).join();
}

export class UsdMesh {
  readonly polygons: PolygonMesh;
  readonly #prim: Prim;
  readonly #reading: Reading;
  /** For each of our corners, the file's. They differ for a left-handed mesh, whose faces are turned round. */
  readonly #fileCorners: Int32Array;

  constructor(prim: Prim, { uvs, color, opacity }: Wanted, reading: Reading) {
    this.#prim = prim;
    this.#reading = reading;
    const [points, counts, indices] = ['points', 'faceVertexCounts', 'faceVertexIndices'].map(
      (name) => prim.numbers(name) ?? new Int32Array(),
    );
    const pointCount = Math.floor(points.length / 3);
    checkLimit('vertices', pointCount);
    checkLimit('triangles', indices.length - 2 * counts.length);
    const starts = new Int32Array(counts.length + 1);
    counts.forEach((count, face) => (starts[face + 1] = starts[face] + count));
    if (starts[counts.length] !== indices.length || counts.some((count) => !(count >= 0 && count <= indices.length))) {
      throw new InputError(`its faces have ${starts[counts.length]} corners, but ${indices.length} are listed`);
    }
    const stray = indices.find((point) => !(point >= 0 && point < pointCount));
    if (stray !== undefined) throw new InputError(`a face uses point ${stray}, but there are only ${pointCount}`);

    this.#fileCorners = indexRange(indices.length);
    if (prim.text('orientation') === 'leftHanded')
      counts.forEach((_, face) => this.#fileCorners.subarray(starts[face] + 1, starts[face + 1]).reverse());
    this.polygons = {
      positions: points instanceof Float32Array ? points : new Float32Array(points),
      corners: this.#fileCorners.map((corner) => indices[corner]),
      starts,
      uvs: [],
    };

    const normals = this.#attribute(normalsName(prim), 3);
    const none = { values: [], stride: 2, corners: new Int32Array(indices.length).fill(NONE) };
    const colors = color === undefined ? undefined : this.#attribute(`primvars:${color}`, 3);
    const alphas = opacity === undefined ? undefined : this.#attribute(`primvars:${opacity}`, 1);
    this.polygons = withSharedValues({
      ...this.polygons,
      subdivision: subdivisionOf(prim, this.polygons, normals !== undefined, reading),
      normals: normals ? normalsOf(normals) : this.#smoothNormals(),
      uvs: uvs.map((name) => uvsOf(this.#attribute(uvName(prim, name), 2) ?? none)),
      colors: alphas ? withAlphas(colorsOf(colors), alphas) : colorsOf(colors),
    });
  }

  #attribute(name: string, leastSize: number): Attribute | undefined {
    const prim = this.#prim;
    const [values, indices] = [prim.numbers(name), prim.numbers(`${name}:indices`)];
    if (!values?.length) return undefined;
    const { positions, corners, starts } = this.polygons;
    const counts: Record<string, number> = {
      vertex: positions.length / 3,
      faceVarying: corners.length,
      uniform: starts.length - 1,
      constant: 1,
    };
    const stated = String(prim.propertyMetadata(name, 'interpolation')).replace(/^varying$/, 'vertex');
    const size = this.#reading.repeats('simple primvars') ? leastSize : primvarStride(prim, name, leastSize);
    const length = indices?.length || values.length / size;
    const interpolation =
      stated in counts ? stated : (Object.keys(counts).find((kind) => counts[kind] === length) ?? 'constant');
    const needed = counts[interpolation];
    if (length < needed) {
      this.#reading.warn(`Left out ${name} of ${prim.name}, which has too few values.`);
      return undefined;
    }

    const elements =
      interpolation === 'vertex'
        ? corners
        : interpolation === 'faceVarying'
          ? this.#fileCorners
          : new Int32Array(corners.length);
    if (interpolation === 'uniform')
      for (let face = 0; face < needed; face++) elements.fill(face, starts[face], starts[face + 1]);
    const stride = !indices?.length && values.length === (leastSize + 1) * needed ? leastSize + 1 : size;
    return { values, stride, corners: indices?.length ? elements.map((element) => indices[element]) : elements };
  }

  /** A mesh is a subdivision surface unless it says otherwise. While it is not divided, it is shaded as smooth. */
  #smoothNormals(): Channel | undefined {
    const { polygons } = this;
    const scheme = this.#prim.text('subdivisionScheme');
    if (scheme === 'none' || scheme === 'bilinear') return undefined;
    const smooth = withSmoothNormals(polygons, new Int32Array(polygons.starts.length - 1).fill(1), undefined);
    for (let face = 0; smooth && face < polygons.starts.length - 1; face++) {
      const own = normalize(faceNormal(polygons, face));
      for (let corner = polygons.starts[face]; corner < polygons.starts[face + 1]; corner++) {
        const at = 3 * smooth.corners[corner];
        if (!(dot(own, normalize(vec3(smooth.values[at], smooth.values[at + 1], smooth.values[at + 2]))) > HARD_EDGE))
          smooth.corners[corner] = NONE;
      }
    }
    return smooth;
  }
}

/** They are linear already. */
function colorsOf(attribute: Attribute | undefined): Channel | undefined {
  if (!attribute) return undefined;
  const { values, stride, corners } = attribute;
  const count = Math.floor(values.length / stride);
  const rgba = new Float32Array(4 * count).map((_, i) =>
    i % 4 === 3 ? 1 : Math.max(values[stride * (i >> 2) + (i % 4)] || 0, 0),
  );
  return { values: rgba, corners: corners.map((index) => (index >= 0 && index < count ? index : NONE)) };
}

function withAlphas(colors: Channel | undefined, { values, stride, corners }: Attribute): Channel {
  const rgba = new Float32Array(4 * corners.length).map((_, i) =>
    i % 4 === 3
      ? saturate(values[stride * corners[i >> 2]] ?? 1)
      : (colors?.values[4 * colors.corners[i >> 2] + (i % 4)] ?? 1),
  );
  return { values: rgba, corners: indexRange(corners.length) };
}
