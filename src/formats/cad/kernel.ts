// Meshes STEP and IGES surfaces with Open CASCADE. It is under the LGPL, so it stays in files of its own that a user
// can replace.
import scriptUrl from 'occt-import-js/dist/occt-import-js.js?separate';
import wasmUrl from 'occt-import-js/dist/occt-import-js.wasm?separate';
import { vec3, type Vec3 } from '../../math/vector.ts';
import type { MeshDetail } from '../../scene/meshes/mesh-detail.ts';
import { InputError } from '../errors.ts';
import { LargeReader } from '../reading/large-reader.ts';
import { solidNormals, type FaceMesh } from './normals.ts';

export interface Face extends FaceMesh {
  readonly normals: readonly Vec3[];
  /** Linear. */
  readonly color?: Vec3;
  /** Its entity in a STEP file, where that is known. */
  readonly item?: number;
}

/** A solid or a sheet, in millimetres. */
export interface Body {
  readonly name: string;
  readonly color?: Vec3;
  readonly item?: number;
  readonly faces: readonly Face[];
  /** How many more faces it has, which could not be meshed. */
  readonly failed: number;
}

interface KernelMesh {
  readonly name: string;
  readonly color?: readonly number[];
  readonly attributes: { readonly position: { readonly array: readonly number[] } };
  readonly index: { readonly array: readonly number[] };
  /** Ranges of triangles. */
  readonly brep_faces: readonly {
    readonly first: number;
    readonly last: number;
    readonly color: readonly number[] | null;
  }[];
}

interface KernelNode {
  readonly name: string;
  readonly meshes: readonly number[];
  readonly children: readonly KernelNode[];
}

interface Importer {
  ReadFile(
    format: string,
    bytes: Uint8Array,
    options: object,
  ): { success: false } | { success: true; root: KernelNode; meshes: KernelMesh[] };
}

const LIBRARY = { scriptUrl, wasmUrl, factoryName: 'occtimportjs' };
const FILES = { STEP: { ...LIBRARY, format: 'STEP' }, IGES: { ...LIBRARY, format: 'IGES' } };

/**
 * Open CASCADE takes steps of half the angle, in radians, so a circle gets at least 25, 72 or 180 sides. The gap is a
 * share of the part's size.
 */
const TOLERANCES: Record<MeshDetail, { angle: number; gap: number }> = {
  coarse: { angle: 0.51, gap: 3e-3 },
  normal: { angle: 0.175, gap: 5e-4 },
  fine: { angle: 0.07, gap: 1e-4 },
};

const colorOf = (rgb: readonly number[] | null | undefined): Vec3 | undefined =>
  rgb ? vec3(rgb[0], rgb[1], rgb[2]) : undefined;

function faceMesh({ attributes: { position }, index }: KernelMesh, first: number, last: number): FaceMesh {
  const indices = index.array.slice(3 * first, 3 * last + 3);
  const [low, high] = [indices.reduce((a, b) => Math.min(a, b)), indices.reduce((a, b) => Math.max(a, b))];
  const coordinate = (vertex: number, axis: number): number => position.array[3 * (low + vertex) + axis];
  const points = Array.from({ length: high - low + 1 }, (_, i) =>
    vec3(coordinate(i, 0), coordinate(i, 1), coordinate(i, 2)),
  );
  return { points, indices: indices.map((vertex) => vertex - low) };
}

function bodyOf(mesh: KernelMesh, nodeName: string, angle: number): Body {
  const ranges = mesh.brep_faces.filter(({ first, last }) => last >= first);
  const meshes = ranges.map(({ first, last }) => faceMesh(mesh, first, last));
  const normals = solidNormals(meshes, angle);
  return {
    name: mesh.name || nodeName,
    color: colorOf(mesh.color),
    faces: meshes.map((face, i) => ({ ...face, normals: normals[i], color: colorOf(ranges[i].color) })),
    failed: mesh.brep_faces.length - ranges.length,
  };
}

export class Kernel {
  readonly #format: 'STEP' | 'IGES';
  readonly #reader: LargeReader<Importer>;

  constructor(format: 'STEP' | 'IGES') {
    this.#format = format;
    this.#reader = new LargeReader(FILES[format]);
  }

  async start(): Promise<void> {
    await this.#reader.start();
  }

  /** `admit` is told the number of triangles before they are worked on, and throws to refuse them. */
  mesh(bytes: Uint8Array, detail: MeshDetail, admit: (triangles: number) => void): Promise<Body[]> {
    const { angle, gap } = TOLERANCES[detail];
    return this.#reader.use((importer) => {
      const result = importer.ReadFile(this.#format.toLowerCase(), bytes, {
        linearUnit: 'millimeter',
        linearDeflection: gap,
        angularDeflection: angle,
      });
      if (!result.success)
        throw new InputError(`its ${this.#format} geometry is damaged, or of a kind that cannot be read`);
      admit(result.meshes.reduce((sum, { index }) => sum + index.array.length / 3, 0));
      const bodiesIn = ({ name, meshes, children }: KernelNode): Body[] => [
        ...meshes.map((mesh) => bodyOf(result.meshes[mesh], name, angle)),
        ...children.flatMap(bodiesIn),
      ];
      return bodiesIn(result.root);
    });
  }
}
