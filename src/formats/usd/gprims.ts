// USD's meshes and shapes as source meshes: one for each material, shared by all the prims with the same geometry.
import { kept } from '../../math/kept.ts';
import { determinant } from '../../math/matrix.ts';
import { IntegerList } from '../meshing/lists.ts';
import type { Reading } from '../reading/reading.ts';
import { uvNamesOf } from '../source/material.ts';
import type { PolygonMesh } from '../source/polygon-mesh.ts';
import { moved, type Frame } from '../source/rig.ts';
import type { SourceScene } from '../source/scene.ts';
import { bindingsAt, boundMaterial, type Bindings } from './bindings.ts';
import { isNumbers, type Numbers, type Value } from './layer.ts';
import type { Lineage } from './lineage.ts';
import type { Materials } from './materials.ts';
import { identityOf, meshKey, UsdMesh } from './meshes.ts';
import { Painter } from './painting.ts';
import type { Prim } from './prim.ts';
import { shapeOf } from './shapes.ts';
import type { Deforming } from './skeletons.ts';
import type { Timeline } from './timeline.ts';

/** Puts one more copy of something in the scene. */
export type Placer = (node: number, frame: Frame) => void;

const isMaterialSubset = (prim: Prim): boolean =>
  prim.type === 'GeomSubset' &&
  (prim.text('elementType') ?? 'face') === 'face' &&
  prim.propertyNames.some((name) => name.startsWith('material:binding'));

const differsFromFirst = (value: Value, _: number, [first]: readonly Value[]): boolean =>
  !isNumbers(value) || !isNumbers(first) || value.length !== first.length || value.some((each, i) => each !== first[i]);

/** The faces of each subset, and last those that are left over. The last subset that lists a face has it. */
function partition(faceCount: number, subsets: readonly (Numbers | undefined)[], holes?: Numbers): Int32Array[] {
  const owners = new Int32Array(faceCount).fill(subsets.length);
  subsets.forEach((faces, owner) => faces?.forEach((face) => (owners[face] = owner)));
  holes?.forEach((face) => (owners[face] = -1));
  const lists = [...subsets, undefined].map(() => new IntegerList());
  owners.forEach((owner, face) => lists[owner]?.push(face));
  return lists.map(({ values }) => values);
}

export class Gprims {
  readonly #stage: Prim;
  readonly #materials: Materials;
  readonly #painter: Painter;
  readonly #scene: SourceScene;
  readonly #timeline: Timeline;
  readonly #reading: Reading;
  readonly #geometries = new Map<string, { polygons: PolygonMesh; partitions: Map<string, Int32Array[]> }>();

  constructor(stage: Prim, materials: Materials, scene: SourceScene, timeline: Timeline, reading: Reading) {
    this.#stage = stage;
    this.#materials = materials;
    this.#painter = new Painter(reading);
    this.#scene = scene;
    this.#timeline = timeline;
    this.#reading = reading;
  }

  /** None for a prim that is neither a mesh nor a shape. */
  async placersOf(lineage: Lineage, bindings: Bindings, deforming: Deforming | undefined): Promise<Placer[]> {
    const { prim, path } = lineage;
    const shape = shapeOf(prim);
    if (shape ? !(determinant(shape.placement) > 0) : prim.type !== 'Mesh') return [];
    const subsets = shape ? [] : [...prim.children.values()].filter(isMaterialSubset);
    const [lists, holes] = [subsets.map((subset) => subset.numbers('indices')), prim.numbers('holeIndices')];
    const division = [holes, ...lists].map(identityOf).join();
    const deformation = deforming || prim.samples('points') ? this.#deformation(prim, deforming) : undefined;
    const placers: Placer[] = [];
    for (const [index, owner] of [...subsets, prim].entries()) {
      const at = owner === prim ? lineage : { prim: owner, path: `${path}/${owner.name}` };
      const bound = boundMaterial(owner === prim ? bindings : bindingsAt(at, bindings, this.#stage, this.#reading), at);
      const { material, varying } = this.#painter.paint(bound && (await this.#materials.read(bound)), lineage);
      const wanted = { uvs: uvNamesOf(material), ...varying };
      const { polygons, partitions } = kept(this.#geometries, shape?.key ?? meshKey(prim, wanted), () => ({
        polygons: shape ? shape.build() : new UsdMesh(prim, wanted, this.#reading).polygons,
        partitions: new Map(),
      }));
      const faces = kept(partitions, division, () => partition(polygons.starts.length - 1, lists, holes))[index];
      const geometry = { polygons, faces, uvSets: [...wanted.uvs.keys()], withColors: polygons.colors !== undefined };
      const mesh = this.#scene.addMesh({ name: prim.name, geometry, material, deformation });
      placers.push((node, frame) => this.#scene.place(mesh, node, shape ? moved(frame, shape.placement) : frame));
    }
    return placers;
  }

  #deformation(prim: Prim, deforming: Deforming = { shapes: [] }): number {
    const index = this.#scene.deformations.push(deforming) - 1;
    const { weights } = deforming;
    if (weights) {
      this.#timeline.track({ kind: 'deformer', index, property: 'weights' }, weights.samples, (all) =>
        isNumbers(all) ? weights.indices.map((i) => all[i] ?? 0) : undefined,
      );
    }
    const points = prim.samples('points');
    if (
      points?.values.every((value) => isNumbers(value) && value.length === prim.numbers('points')?.length) &&
      !prim.samples('faceVertexIndices')?.values.some(differsFromFirst)
    )
      this.#timeline.track({ kind: 'deformer', index, property: 'positions' }, points, (value) => value as Numbers);
    else if (points) this.#reading.warn(`Left out the animation of ${prim.name}, whose faces change.`);
    return index;
  }
}
