// Gathers what hangs on a hierarchy of nodes into a model: its rest pose, and its motion if there are clips.
import { centerOf, EMPTY_BOUNDS, radiusOf } from '../../math/bounds.ts';
import { IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import { distance, ONE } from '../../math/vector.ts';
import type { Material } from '../../scene/material.ts';
import { modelBounds } from '../../scene/meshes/model-bounds.ts';
import type { ModelCamera, ModelLight, Part } from '../../scene/model.ts';
import { deformedMesh } from '../../scene/motion/deform.ts';
import type { Clip, Deformer, MotionNode, Mount } from '../../scene/motion/motion.ts';
import { inherited, localPlacement, mountPlacement, nodePlacements } from '../../scene/motion/nodes.ts';
import { checkLimit } from '../reading/limits.ts';
import { paintedMaterial, plainMaterial } from '../meshing/plain-materials.ts';
import type { ModelContent, Reading } from '../reading/reading.ts';
import type { Dependent } from './clips.ts';
import { deformerOf, type Deformation, type Piece } from './deformation.ts';
import { matchedAt, type Lamp } from './lamp.ts';
import type { Look } from './maps.ts';
import type { Surface } from './surface.ts';

/** Some faces of a geometry, in one material, on one node. */
export interface Patch {
  readonly name: string;
  readonly node: number;
  readonly surface: Surface;
  /** From the surface's positions to the node's coordinates. */
  readonly origin: Affine;
  readonly faces: Int32Array;
  readonly look: Look | undefined;
  /** Which of the surface's UV sets a texture means by a name. */
  readonly uvSetOf: (name: string) => number;
  readonly deformation?: Deformation;
}

export type Lens = { readonly aspect?: number } & (
  | { readonly projection: 'perspective'; readonly yfov: number }
  | { readonly projection: 'orthographic'; readonly height: number }
);

interface GrowingPart extends Omit<Part, 'placements'> {
  readonly mounts: Mount[];
  readonly deformation?: Deformation;
}

export class Assembly {
  readonly #reading: Reading;
  readonly #nodes: MotionNode[] = [];
  readonly #parts: GrowingPart[] = [];
  readonly #partsOfPieces = new Map<Piece, GrowingPart[]>();
  readonly #materials: Material[] = [];
  /** By look: its index in the materials, and that of its variant for vertex colours. */
  readonly #materialIndices = new Map<Look | undefined, [plain?: number, painted?: number]>();
  readonly #deformers: Deformer[] = [];
  readonly #deformersOf = new Map<Deformation, number[]>();
  readonly #lamps: { name: string; lamp: Lamp; mount: Mount }[] = [];
  /** For each lamp, its distance from the middle of the model, which is lit as the file meant it to be. */
  readonly #reaches: number[] = [];
  readonly #cameras: { lens: Lens; mount: Mount }[] = [];

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** Gives the index that tracks and other nodes refer to. */
  addNode(node: MotionNode): number {
    checkLimit('instances', this.#nodes.length);
    return this.#nodes.push(node) - 1;
  }

  /** From a node's coordinates to those of the top of its tree, at rest. */
  withinTop(index: number): Affine {
    let placement = IDENTITY;
    for (let node = this.#nodes[index]; node.parent !== undefined; node = this.#nodes[node.parent])
      placement = multiply(localPlacement(node), placement);
    return placement;
  }

  /** Gives the light's settings, for clips to drive. */
  addLamp<Moment>(name: string, lampAt: (moment: Moment) => Lamp, atRest: Moment, node: number): Dependent<Moment>[] {
    const index = this.#lamps.push({ name, lamp: lampAt(atRest), mount: { node } }) - 1;
    return (['color', 'intensity', 'innerAngle', 'outerAngle'] as const).map((property) => ({
      targets: [{ target: { kind: 'light', index, property } }],
      numbers: (moment) => {
        const value = matchedAt(lampAt(moment), this.#reaches[index])[property];
        return typeof value === 'number' ? [value] : [value.x, value.y, value.z];
      },
    }));
  }

  /** Gives the camera's zoom for clips to drive, unless it is left out. */
  addCamera<Moment>(lensAt: (moment: Moment) => Lens, atRest: Moment, node: number): Dependent<Moment>[] {
    const sizeOf = (lens: Lens): number => (lens.projection === 'perspective' ? lens.yfov : lens.height);
    const lens = lensAt(atRest);
    const [property, most] =
      lens.projection === 'perspective' ? (['yfov', Math.PI] as const) : (['height', Infinity] as const);
    if (!(sizeOf(lens) > 0 && sizeOf(lens) < most)) {
      this.#reading.warn('A camera was left out: its field of view is not valid.');
      return [];
    }
    const index = this.#cameras.push({ lens, mount: { node } }) - 1;
    return [
      { targets: [{ target: { kind: 'camera', index, property } }], numbers: (moment) => [sizeOf(lensAt(moment))] },
    ];
  }

  addPatch({ name, node, surface, origin, faces, look, uvSetOf, deformation }: Patch): void {
    // Beside a texture, vertex colours are a game's masks or the same picture over again.
    const isPainted = surface.hasColors && !look?.material.textures.baseColor;
    const piece = surface.piece(faces, look?.uvNames.map(uvSetOf) ?? [], isPainted);
    if (piece.mesh.indices.length === 0) return;
    const material = this.#materialIndex(look, isPainted);
    const siblings = this.#partsOfPieces.get(piece) ?? [];
    this.#partsOfPieces.set(piece, siblings);
    let part = siblings.find((other) => other.material === material && other.deformation === deformation);
    if (!part) {
      part = {
        name,
        mesh: piece.mesh,
        material,
        mounts: [],
        deformation,
        deformer: deformation && this.#addDeformer(deformation, piece, origin),
      };
      siblings.push(part);
      this.#parts.push(part);
    }
    this.#reading.spend('instances', 1);
    part.mounts.push(deformation?.skin ? { node } : { node, offset: origin });
  }

  deformersOf(deformation: Deformation): readonly number[] {
    return this.#deformersOf.get(deformation) ?? [];
  }

  /** The clips are read last, since the strength of lights depends on the rest pose. */
  async finish(readClips: () => Promise<readonly Clip[]>): Promise<ModelContent> {
    const placements = nodePlacements(this.#nodes);
    const hidden = inherited(this.#nodes, (node) => node.hidden === true);
    const parts = this.#parts.map(({ name, mesh, material, mounts, deformer, deformation }): Part => ({
      name,
      material,
      mesh: deformer === undefined ? mesh : deformedMesh(this.#deformers[deformer], placements),
      placements: mounts
        .filter(({ node }) => !hidden[node])
        .map((mount) => (deformation?.skin ? IDENTITY : mountPlacement(mount, placements))),
    }));
    const bounds = this.#lamps.length > 0 ? modelBounds({ parts }) : EMPTY_BOUNDS;
    const lights = this.#lamps.map(({ name, lamp, mount }, index): ModelLight => {
      const placement = mountPlacement(mount, placements);
      this.#reaches[index] = Math.max(distance(placement.translation, centerOf(bounds)), radiusOf(bounds) / 2);
      return { name, light: matchedAt(lamp, this.#reaches[index]), placement };
    });
    const cameras = this.#cameras.map(({ lens, mount }): ModelCamera => ({
      ...lens,
      placement: mountPlacement(mount, placements),
    }));
    const still = { parts, materials: this.#materials, lights, cameras, upAxis: 'y' } as const;

    const clips = (await readClips()).filter((clip) => clip.tracks.length > 0);
    if (clips.length === 0) return still;
    return {
      ...still,
      parts: parts.map((part, i) => ({ ...part, mounts: this.#parts[i].mounts, deformer: this.#parts[i].deformer })),
      lights: lights.map((light, i) => ({ ...light, mount: this.#lamps[i].mount })),
      cameras: cameras.map((camera, i) => ({ ...camera, mount: this.#cameras[i].mount })),
      motion: { nodes: this.#nodes, deformers: this.#deformers, clips },
    };
  }

  #addDeformer(deformation: Deformation, piece: Piece, origin: Affine): number {
    const remount = ({ node, offset = IDENTITY }: Mount): Mount => ({ node, offset: multiply(offset, origin) });
    const index = this.#deformers.push(deformerOf(deformation, piece, remount)) - 1;
    this.#deformersOf.set(deformation, [...this.deformersOf(deformation), index]);
    return index;
  }

  #materialIndex(look: Look | undefined, isPainted: boolean): number {
    const indices = this.#materialIndices.get(look) ?? [];
    this.#materialIndices.set(look, indices);
    if (!isPainted) return (indices[0] ??= this.#materials.push(look?.material ?? plainMaterial()) - 1);
    const material = look?.material ?? paintedMaterial();
    // A grey is what the program gave the material unasked, and would only darken the paint.
    const { x, y, z } = material.baseColor;
    return (indices[1] ??= this.#materials.push(x === y && y === z ? { ...material, baseColor: ONE } : material) - 1);
  }
}
