// Splits a 3MF object by what its triangles are painted with: a material, colours at the corners, or a texture.
import type { Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import { InputError } from '../errors.ts';
import { FloatList, IntegerList } from '../meshing/lists.ts';
import { Mesher, NONE } from '../meshing/mesher.ts';
import type { Reading } from '../reading.ts';
import type { ModelPart, ObjectResource, PropertyGroup, TextureResource } from './model-part.ts';

export type Paint =
  | { readonly kind: 'none' | 'corners' }
  | { readonly kind: 'color'; readonly name: string; readonly color: Vec3 }
  | { readonly kind: 'texture'; readonly texture: TextureResource };

/** Triangles that can share a mesh have the same `key`. */
interface Stroke {
  readonly key: unknown;
  readonly paint: Paint;
}

/** The groups' entries that an object uses, each stored once. */
class Palette {
  readonly values = new FloatList();
  readonly corners = new IntegerList();
  readonly #indices = new Map<object, number>();

  assign(corner: number, entry: object, values: () => readonly number[]): void {
    if (!this.#indices.has(entry)) {
      this.#indices.set(entry, this.#indices.size);
      for (const value of values()) this.values.push(value);
    }
    this.corners.padTo(corner, NONE);
    this.corners.push(this.#indices.get(entry) ?? NONE);
  }

  channel(cornerCount: number): { values: Float32Array; corners: Int32Array } | undefined {
    if (this.corners.length === 0) return undefined;
    this.corners.padTo(cornerCount, NONE);
    return { values: this.values.values, corners: this.corners.values };
  }
}

function entryAt<Entry>(entries: readonly Entry[], index: number): Entry {
  if (index in entries) return entries[index];
  throw new InputError(`a triangle uses entry ${index} of a property group that has only ${entries.length}`);
}

class Painter {
  readonly colors = new Palette();
  readonly uvs = new Palette();
  readonly #part: ModelPart;
  readonly #reading: Reading;
  readonly #isOneColor: boolean;

  constructor(part: ModelPart, { groups, entries }: ObjectResource, reading: Reading) {
    this.#part = part;
    this.#reading = reading;
    this.#isOneColor = groups.values.every((group) => group === groups.at(0)) && entries.values.every((entry) => entry === entries.at(0));
  }

  /** Notes the corners' colours or UVs. */
  paint(triangle: number, groupId: number, indices: readonly number[]): Stroke {
    const group = this.#part.groups.get(groupId);
    if (!group) {
      if (groupId !== NONE) this.#reading.warn(`Some triangles have no colour: property group ${groupId} is not defined.`);
      return { key: 'none', paint: { kind: 'none' } };
    }
    if (group.kind === 'layers') return this.#paintLayers(triangle, group, indices);
    if (group.kind === 'uvs') {
      const texture = this.#part.textures.get(group.textureId);
      if (!texture) throw new InputError(`it uses texture ${group.textureId}, which is not defined`);
      indices.forEach((index, k) => this.uvs.assign(3 * triangle + k, entryAt(group.entries, index), () => group.entries[index]));
      return { key: texture, paint: { kind: 'texture', texture } };
    }
    const entries = indices.map((index) => entryAt(group.entries, index));
    // One colour throughout is kept as a material, where the user can change it.
    if (group.kind === 'materials' || this.#isOneColor) return { key: entries[0], paint: { kind: 'color', ...entries[0] } };
    entries.forEach((entry, k) => this.colors.assign(3 * triangle + k, entry, () => [entry.color.x, entry.color.y, entry.color.z, 1]));
    return { key: 'corners', paint: { kind: 'corners' } };
  }

  #paintLayers(triangle: number, { groupIds, entries }: PropertyGroup & { kind: 'layers' }, indices: readonly number[]): Stroke {
    const top = groupIds.length - 1;
    if (this.#part.groups.get(groupIds[top])?.kind === 'layers') throw new InputError('a group of layered properties has another as a layer');
    if (top > 0) this.#reading.warn('Where properties are layered, only the top layer is shown.');
    return this.paint(triangle, groupIds[top], indices.map((index) => entryAt(entries, index)[top] ?? 0));
  }
}

export function paintedMeshes(part: ModelPart, object: ObjectResource, reading: Reading): { mesh: Mesh; paint: Paint }[] {
  const { positions, corners, groups, entries } = object;
  const painter = new Painter(part, object, reading);
  const batches = new Map<unknown, { paint: Paint; triangles: IntegerList }>();
  for (let triangle = 0; triangle < groups.length; triangle++) {
    const { key, paint } = painter.paint(triangle, groups.at(triangle), [0, 1, 2].map((k) => entries.at(3 * triangle + k)));
    const batch = batches.get(key) ?? { paint, triangles: new IntegerList() };
    batches.set(key, batch);
    batch.triangles.push(triangle);
  }
  const polygons = { positions: positions.values, corners: corners.values, starts: new Int32Array(groups.length + 1).map((_, i) => 3 * i) };
  const mesher = new Mesher(polygons, { colors: painter.colors.channel(corners.length), uv0: painter.uvs.channel(corners.length) }, reading);
  return [...batches.values()].map(({ paint, triangles }) => ({ mesh: mesher.mesh(triangles.values), paint }));
}
