// Cuts a source scene's polygons into the triangles of each material, and binds those to their deformations.
import { kept } from '../../math/kept.ts';
import type { Mesh, Part } from '../../scene/model.ts';
import { deformedMesh } from '../../scene/motion/deform.ts';
import type { Deformer, Track } from '../../scene/motion/motion.ts';
import { Mesher, NONE, type TracedMesh } from '../meshing/mesher.ts';
import type { Reading } from '../reading/reading.ts';
import { carriedDeformation, deformerOf, type Carry, type Deformation } from '../source/deformation.ts';
import type { FaceSelection, PolygonMesh } from '../source/polygon-mesh.ts';
import type { SourceMesh, SourceScene } from '../source/scene.ts';
import type { Refined } from './refine.ts';

type Shaped = Pick<Part, 'mesh' | 'deformer'>;

/** What a deformation became for one mesh. */
interface Binding extends Required<Shaped> {
  readonly points?: Int32Array;
  readonly carry?: Carry;
}

export class Meshes {
  readonly deformers: Deformer[] = [];
  readonly #scene: SourceScene;
  readonly #refined: ReadonlyMap<SourceMesh, Refined>;
  readonly #reading: Reading;
  readonly #meshers = new Map<PolygonMesh, Map<string, { mesher: Mesher; made: Map<Int32Array, TracedMesh> }>>();
  readonly #bindings = new Map<number, Map<Mesh, Binding>>();

  constructor(scene: SourceScene, refined: ReadonlyMap<SourceMesh, Refined>, reading: Reading) {
    this.#refined = refined;
    this.#scene = scene;
    this.#reading = reading;
  }

  /** At rest. */
  shaped(source: SourceMesh): Shaped {
    const { geometry: given, deformation: index } = source;
    const refined = this.#refined.get(source);
    const geometry = refined ?? given;
    const traced = 'faces' in geometry ? this.#triangulated(geometry) : { mesh: geometry.triangles };
    if (index === undefined) return { mesh: traced.mesh };
    const { mesh, deformer } = kept(
      kept(this.#bindings, index, () => new Map()),
      traced.mesh,
      () => {
        const deformation = this.#scene.deformations[index];
        const [cage, carry] = ['faces' in given ? given.polygons : undefined, refined?.carry];
        const bind = (own: Deformation): Deformer =>
          deformerOf(
            carry ? carriedDeformation(own, carry, cage!.positions.length / 3) : own,
            traced as TracedMesh,
            cage?.origin,
          );
        const bound = 'mesh' in deformation ? deformation : bind(deformation);
        return {
          ...traced,
          carry,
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
    return Array.from(this.#bindings.get(target.index)?.values() ?? [], ({ deformer, points, carry }) => {
      const own = { ...track, target: { ...target, index: deformer } };
      if (target.property !== 'positions' || !points) return own;
      const [size, keySize] = [3 * points.length, values.length / times.length];
      this.#reading.spend('bytes unpacked', 4 * size * times.length);
      const gathered = new Float32Array(size * times.length);
      for (let key = 0; key < times.length; key++) {
        const given = Float32Array.from(values.subarray(keySize * key, keySize * (key + 1)));
        const all = carry?.(given, 3) ?? given;
        for (let at = 0; at < size; at++) gathered[size * key + at] = all[3 * points[Math.floor(at / 3)] + (at % 3)];
      }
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
