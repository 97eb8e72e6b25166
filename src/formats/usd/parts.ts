// Turns meshes and shapes into parts: one for each material, shared by all the prims that show the same geometry in it.
import { determinant, IDENTITY, type Affine } from '../../math/matrix.ts';
import { ONE } from '../../math/vector.ts';
import type { Material } from '../../scene/material.ts';
import type { Part } from '../../scene/model.ts';
import { deformedMesh } from '../../scene/motion/deform.ts';
import type { Deformer, Mount } from '../../scene/motion/motion.ts';
import { deformerOf, type Piece } from '../assembly/deformation.ts';
import { Surface } from '../assembly/surface.ts';
import { indexRange } from '../meshing/mesher.ts';
import { paintedMaterial, plainMaterial } from '../meshing/plain-materials.ts';
import type { Reading } from '../reading/reading.ts';
import { bindingsAt, boundMaterial, type Bindings } from './bindings.ts';
import { isNumbers, kept, type Numbers, type Value } from './layer.ts';
import type { Look, Materials } from './materials.ts';
import { meshKey, UsdMesh } from './meshes.ts';
import type { Prim } from './prim.ts';
import { moved, type Frame, type Rig } from './rig.ts';
import { colorOf } from './shader-maps.ts';
import { shapeOf } from './shapes.ts';
import { nearest, type Deforming, type Lineage } from './skeletons.ts';
import { numbersAt } from './transforms.ts';

/** Puts one more copy of something in a frame. */
export type Placer = (frame: Frame) => void;

/** What a prim's primvars add to its material: one colour, or the name of those that vary over it. */
interface Paint {
  readonly color?: readonly number[];
  readonly primvar?: string;
  readonly alpha?: number;
}

interface Geometry {
  readonly surface: Surface;
  readonly faceCount: number;
  /** Lists of faces, by the arrays that define them. */
  readonly faceLists: { readonly sources: readonly unknown[]; readonly faces: Int32Array }[];
}

type GrowingPart = Part & { readonly placements: Affine[]; readonly mounts?: Mount[] };

const isMaterialSubset = (prim: Prim): boolean =>
  prim.type === 'GeomSubset' &&
  (prim.text('elementType') ?? 'face') === 'face' &&
  prim.propertyNames.some((name) => name.startsWith('material:binding'));

const differsFromFirst = (value: Value, _: number, [first]: readonly Value[]): boolean =>
  !isNumbers(value) || !isNumbers(first) || value.length !== first.length || value.some((each, i) => each !== first[i]);

/** The last subset that lists a face has it. `subset` -1 is what is left over. */
function facesOf(
  { faceCount, faceLists }: Geometry,
  subsets: readonly (Numbers | undefined)[],
  holes: Numbers | undefined,
  subset: number,
): Int32Array {
  const sources = [subset, holes, ...subsets];
  const known = faceLists.find(
    (list) => list.sources.length === sources.length && list.sources.every((source, i) => source === sources[i]),
  );
  if (known) return known.faces;
  const owners = new Int32Array(faceCount).fill(-1);
  [...subsets, holes].forEach((faces, owner) => faces?.forEach((face) => (owners[face] = owner)));
  const faces = indexRange(faceCount).filter((face) => owners[face] === subset);
  faceLists.push({ sources, faces });
  return faces;
}

export class Parts {
  readonly parts: GrowingPart[] = [];
  readonly materials: Material[] = [];
  readonly deformers: Deformer[] = [];
  readonly #stage: Prim;
  readonly #shaders: Materials;
  readonly #rig: Rig;
  readonly #reading: Reading;
  readonly #looks = new Map<Prim, Look | undefined>();
  readonly #materialIndices = new Map<Look | undefined, Map<string, number>>();
  readonly #geometries = new Map<string, Geometry>();
  readonly #placers = new Map<Piece, Map<number, Placer>>();
  /** Copies of one asset have a Material prim each, with the same content. */
  readonly #alikeLooks = new Map<string, Look>();
  readonly #imageIds = new Map<unknown, number>();

  constructor(stage: Prim, shaders: Materials, rig: Rig, reading: Reading) {
    this.#stage = stage;
    this.#shaders = shaders;
    this.#rig = rig;
    this.#reading = reading;
  }

  /** None for a prim that is neither a mesh nor a shape. */
  async placersOf(lineage: Lineage, bindings: Bindings, deforming: Deforming | undefined): Promise<Placer[]> {
    const { prim } = lineage;
    const shape = shapeOf(prim);
    if (shape ? !(determinant(shape.placement) > 0) : prim.type !== 'Mesh') return [];
    const subsets = shape ? [] : [...prim.children.values()].filter(isMaterialSubset);
    const lists = subsets.map((subset) => subset.numbers('indices'));
    const placers: Placer[] = [];
    for (const [index, owner] of [...subsets, prim].entries()) {
      const bound = boundMaterial(owner === prim ? bindings : bindingsAt(owner, bindings, this.#stage), owner);
      const look = bound && (await this.#lookOf(bound));
      const paint = this.#paintOf(look, lineage);
      const wanted = { uvs: look?.uvs ?? [], color: paint.primvar };
      const geometry = kept(this.#geometries, shape?.key ?? meshKey(prim, wanted), () => {
        const { polygons, channels } = shape ? shape.build() : new UsdMesh(prim, wanted, this.#reading);
        return {
          surface: new Surface(polygons, channels, this.#reading),
          faceCount: polygons.starts.length - 1,
          faceLists: [],
        };
      });
      const faces = facesOf(geometry, lists, prim.numbers('holeIndices'), owner === prim ? -1 : index);
      if (faces.length === 0) continue;
      const piece = geometry.surface.piece(
        faces,
        wanted.uvs.map((_, set) => set),
        paint.primvar !== undefined,
      );
      const material = this.#materialOf(look, paint);
      const place =
        deforming || prim.samples('points')
          ? this.#deformed(prim, piece, material, deforming ?? { shapes: [] })
          : kept(
              kept(this.#placers, piece, () => new Map<number, Placer>()),
              material,
              () => this.#placer({ name: prim.name, mesh: piece.mesh, material }),
            );
      placers.push(shape ? (frame) => place(moved(frame, shape.placement)) : place);
    }
    return placers;
  }

  async #lookOf(material: Prim): Promise<Look | undefined> {
    if (!this.#looks.has(material)) {
      const look = await this.#shaders.read(material);
      const key = JSON.stringify(look, (name, value: unknown) =>
        name === 'image' ? kept(this.#imageIds, value, () => this.#imageIds.size) : value,
      );
      this.#looks.set(material, look && kept(this.#alikeLooks, key, () => look));
    }
    return this.#looks.get(material);
  }

  /** With no material, a prim shows its display colour. */
  #paintOf(look: Look | undefined, lineage: Lineage): Paint {
    const name = look ? look.color : 'displayColor';
    // Only a single value is handed down from an ancestor.
    const primvar = (each: string, size: number): Numbers | undefined =>
      nearest(lineage, (prim) =>
        [prim.numbers(`primvars:${each}`)].find((values) => prim === lineage.prim || values?.length === size),
      );
    const colors = name === undefined ? undefined : primvar(name, 3);
    const alpha = look ? undefined : primvar('displayOpacity', 1)?.[0];
    const varies = lineage.prim.type === 'Mesh' && colors?.some((value, i) => value !== colors[i % 3]);
    return varies ? { primvar: name, alpha } : { color: numbersAt(colors, 3), alpha };
  }

  #materialOf(look: Look | undefined, { primvar, color, alpha = 1 }: Paint): number {
    return kept(
      kept(this.#materialIndices, look, () => new Map<string, number>()),
      [primvar, color, alpha].join(),
      () =>
        this.materials.push({
          ...(look?.material ?? (primvar ? paintedMaterial() : plainMaterial(color && 'Display colour'))),
          ...(primvar ? { baseColor: ONE } : color && { baseColor: colorOf(color) }),
          ...(alpha < 1 && { alpha: Math.max(alpha, 0), alphaMode: 'blend' }),
        }) - 1,
    );
  }

  /** Copies that clips move make one part, and those that stand still another. */
  #placer(content: Omit<Part, 'placements' | 'mounts'>): Placer {
    const made: GrowingPart[] = [];
    const add = (part: GrowingPart): GrowingPart => this.parts[this.parts.push(part) - 1];
    return ({ placement, mount, isHidden }) => {
      this.#reading.spend('instances', 1);
      const part = (made[mount ? 1 : 0] ??= add({ ...content, placements: [], ...(mount && { mounts: [] }) }));
      if (!isHidden) part.placements.push(placement);
      if (mount) part.mounts?.push(mount);
    };
  }

  #deformed(prim: Prim, piece: Piece, material: number, deforming: Deforming): Placer {
    const rig = this.#rig;
    const deformer = deformerOf(deforming, piece, (joint) => joint);
    const index = this.deformers.push(deformer) - 1;
    const { weights, skin } = deforming;
    if (weights) {
      rig.track({ kind: 'deformer', index, property: 'weights' }, weights.samples, (all) =>
        isNumbers(all) ? weights.indices.map((i) => all[i] ?? 0) : undefined,
      );
    }
    const points = prim.samples('points');
    if (
      points?.values.every((value) => isNumbers(value) && value.length === prim.numbers('points')?.length) &&
      !prim.samples('faceVertexIndices')?.values.some(differsFromFirst)
    ) {
      const gathered = (all: Numbers): Float32Array =>
        piece.mesh.positions.map((_, i) => all[3 * piece.points[Math.floor(i / 3)] + (i % 3)]);
      rig.track({ kind: 'deformer', index, property: 'positions' }, points, (value) => gathered(value as Numbers));
    } else if (points) this.#reading.warn(`Left out the animation of ${prim.name}, whose faces change.`);

    const place = this.#placer({
      name: prim.name,
      mesh: deformedMesh(deformer, rig.placements),
      material,
      deformer: index,
    });
    // A skin puts its mesh in the model's coordinates by itself.
    return skin
      ? (frame) => place({ ...frame, placement: IDENTITY, mount: frame.mount && { ...frame.mount, offset: IDENTITY } })
      : place;
  }
}
