// Cuts a source scene's polygons into the triangles of each material, and binds those to their deformations.
import { kept } from '../../math/kept.ts';
import type { Mesh, Part } from '../../scene/model.ts';
import { deformedMesh } from '../../scene/motion/deform.ts';
import type { Deformer, Track } from '../../scene/motion/motion.ts';
import { Mesher, NONE, type TracedMesh } from '../meshing/mesher.ts';
import type { Reading } from '../reading/reading.ts';
import { deformerOf } from '../source/deformation.ts';
import type { FaceSelection, PolygonMesh } from '../source/polygon-mesh.ts';
import type { SourceMesh, SourceScene } from '../source/scene.ts';

type Shaped = Pick<Part, 'mesh' | 'deformer'>;

/** What a deformation became for one mesh. */
interface Binding extends Required<Shaped> {
  readonly points?: Int32Array;
}

export class Meshes {
  readonly deformers: Deformer[] = [];
  readonly #scene: SourceScene;
  readonly #reading: Reading;
  readonly #meshers = new Map<PolygonMesh, Map<string, { mesher: Mesher; made: Map<Int32Array, TracedMesh> }>>();
  readonly #bindings = new Map<number, Map<Mesh, Binding>>();

  constructor(scene: SourceScene, reading: Reading) {
    this.#scene = scene;
    this.#reading = reading;
  }

  /** At rest. */
  shaped({ geometry, deformation: index }: SourceMesh): Shaped {
    const traced = 'faces' in geometry ? this.#triangulated(geometry) : { mesh: geometry.triangles };
    if (index === undefined) return { mesh: traced.mesh };
    const { mesh, deformer } = kept(
      kept(this.#bindings, index, () => new Map()),
      traced.mesh,
      () => {
        const deformation = this.#scene.deformations[index];
        const origin = 'faces' in geometry ? geometry.polygons.origin : undefined;
        const bound = 'mesh' in deformation ? deformation : deformerOf(deformation, traced as TracedMesh, origin);
        return {
          ...traced,
          mesh: deformedMesh(bound, this.#scene.rig.placements),
          deformer: this.deformers.push(bound) - 1,
        };
      },
    );
    return { mesh, deformer };
  }

  /** A deformation's track, for each of the deformers that were made of it. */
  tracksOf(track: Track): Track[] {
    const { target, times, values } = track;
    return Array.from(this.#bindings.get(target.index)?.values() ?? [], ({ deformer, points }) => {
      const own = { ...track, target: { ...target, index: deformer } };
      if (target.property !== 'positions' || !points) return own;
      const [size, keySize] = [3 * points.length, values.length / times.length];
      this.#reading.spend('bytes unpacked', 4 * size * times.length);
      const gathered = new Float32Array(size * times.length).map(
        (_, at) => values[keySize * Math.floor(at / size) + 3 * points[Math.floor((at % size) / 3)] + (at % 3)],
      );
      return { ...own, values: gathered };
    });
  }

  #triangulated({ polygons, faces, uvSets = [], withColors = false }: FaceSelection): TracedMesh {
    const [first = 0, second = NONE] = uvSets;
    const { normals, uvs, colors } = polygons;
    const channels = { normals, uv0: uvs[first], uv1: uvs[second], colors: withColors ? colors : undefined };
    const { mesher, made } = kept(
      kept(this.#meshers, polygons, () => new Map()),
      [first, second, withColors].join(),
      () => ({ mesher: new Mesher(polygons, channels, this.#reading), made: new Map() }),
    );
    return kept(made, faces, () => mesher.traced(faces));
  }
}
