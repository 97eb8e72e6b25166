// What every reader fills: a file's content as the file has it, whatever its format. `convert` makes a Model of it.
import { kept } from '../../math/kept.ts';
import type { Affine } from '../../math/matrix.ts';
import type { Lens, Mesh, Model } from '../../scene/model.ts';
import type { Clip, Deformer, Mount } from '../../scene/motion/motion.ts';
import { TOP } from '../../scene/paths.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import type { Deformation } from './deformation.ts';
import type { SourceDome, SourceLight } from './light.ts';
import type { SourceMaterial } from './material.ts';
import type { FaceSelection } from './polygon-mesh.ts';
import { moved, Rig, type Frame } from './rig.ts';

export type ModelReader = (bytes: Uint8Array, reading: Reading) => Promise<SourceScene>;

/** Faces in one material, which can be placed any number of times. */
export interface SourceMesh {
  /** For copies whose nodes have none. */
  readonly name: string;
  /** Polygons, or triangles that are ready to render. */
  readonly geometry: FaceSelection | { readonly triangles: Mesh };
  readonly material: SourceMaterial;
  /** Its material in each of the scene's variants. */
  readonly variants?: readonly SourceMaterial[];
  /** An index into the scene's deformations. */
  readonly deformation?: number;
}

/** Copies of a mesh. Those that hang on the rig are kept apart from those that do not. */
export interface Copies {
  readonly mesh: SourceMesh;
  readonly nodes: number[];
  /** Of those that are not hidden at rest. */
  readonly placements: Affine[];
  readonly mounts?: Mount[];
  readonly shown?: number[];
}

type Traits = Pick<Model, 'upAxis' | 'metersPerUnit' | 'isMeshed' | 'isBuilding' | 'location'>;

/** For a format that states its axes and unit, which the reader then converts. */
export const METRES_Y_UP: Traits = { upAxis: 'y', metersPerUnit: 1 };

const keyOf = ({ geometry, deformation }: SourceMesh): string =>
  [deformation, ...('faces' in geometry ? [geometry.withColors, geometry.uvSets] : [])].join();

export class SourceScene {
  traits: Traits;
  readonly tree = { names: [] as string[], parents: [] as number[] };
  readonly rig = new Rig();
  readonly copies: Copies[] = [];
  /** With the index of each. */
  readonly materials = new Map<SourceMaterial, number>();
  /** By points for polygons, and by vertices for triangles. */
  readonly deformations: (Deformation | Deformer)[] = [];
  readonly lights: (SourceLight & { readonly name: string; readonly node: number; readonly frame: Frame })[] = [];
  readonly cameras: { readonly lens: Lens; readonly frame: Frame }[] = [];
  /** A track for a deformer names one of `deformations`, and for polygons has the positions of all their points. */
  readonly clips: Clip[] = [];
  variants: readonly string[] | undefined;
  dome: SourceDome | undefined;
  readonly #reading: Reading;
  readonly #meshes = new Map<object, Map<SourceMaterial, Map<string, SourceMesh>>>();
  readonly #copiesOf = new Map<SourceMesh, (Copies | undefined)[]>();
  #instances = 0;

  constructor(reading: Reading, traits: Traits) {
    this.#reading = reading;
    this.traits = traits;
  }

  addNode(name: string, parent = TOP): number {
    this.tree.parents.push(parent);
    return this.tree.names.push(name) - 1;
  }

  /** Materials are numbered as they are first added, here or with a mesh. */
  addMaterial(material: SourceMaterial): void {
    kept(this.materials, material, () => this.materials.size);
  }

  /** Gives the mesh to place: an earlier one if it has the same faces and material, and none if it has no triangles. */
  addMesh(mesh: SourceMesh): SourceMesh | undefined {
    const { geometry, material, variants = [] } = mesh;
    if ('faces' in geometry) {
      const { starts } = geometry.polygons;
      if (!geometry.faces.some((face) => starts[face + 1] - starts[face] > 2)) return undefined;
    }
    for (const each of [material, ...variants]) this.addMaterial(each);
    const byMaterial = kept(this.#meshes, 'faces' in geometry ? geometry.faces : geometry, () => new Map());
    return kept(
      kept(byMaterial, material, () => new Map()),
      keyOf(mesh),
      () => mesh,
    );
  }

  place(mesh: SourceMesh | undefined, node: number, frame: Frame): void {
    if (!mesh) return;
    checkLimit('instances', ++this.#instances);
    const origin = 'faces' in mesh.geometry ? mesh.geometry.polygons.origin : undefined;
    const { placement, mount, isHidden } = origin ? moved(frame, origin) : frame;
    const kinds = kept(this.#copiesOf, mesh, () => []);
    let copies = kinds[mount ? 1 : 0];
    if (!copies) {
      copies = kinds[mount ? 1 : 0] = { mesh, nodes: [], placements: [], ...(mount && { mounts: [], shown: [] }) };
      this.copies.push(copies);
    }
    if (!isHidden) {
      copies.placements.push(placement);
      copies.shown?.push(copies.nodes.length);
    }
    if (mount) copies.mounts?.push(mount);
    copies.nodes.push(node);
  }

  /** Gives its index, unless it is left out. */
  addCamera(lens: Lens, frame: Frame): number | undefined {
    const [size, most] = lens.projection === 'perspective' ? [lens.yfov, Math.PI] : [lens.height, Infinity];
    if (size > 0 && size < most) return this.cameras.push({ lens, frame }) - 1;
    this.#reading.warn('A camera was left out: its field of view is not valid.');
    return undefined;
  }
}
