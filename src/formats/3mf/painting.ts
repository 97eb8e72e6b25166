// Splits a 3MF object by what its triangles are painted with: a material, colours at the corners, a texture, or a
// slicer's filament.
import { vec3, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import { InputError } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import { FloatList, IntegerList } from '../meshing/lists.ts';
import { Mesher, NONE } from '../meshing/mesher.ts';
import type { Reading } from '../reading/reading.ts';
import { patchesOf } from './brushwork.ts';
import type { ModelPart, ObjectResource, PropertyGroup, TextureResource } from './model-part.ts';
import type { Volume } from './slicer-project.ts';

export type Paint =
  | { readonly kind: 'none' | 'corners' }
  | { readonly kind: 'color'; readonly name: string; readonly color: Vec3 }
  | { readonly kind: 'filament'; readonly filament: number }
  | { readonly kind: 'texture'; readonly texture: TextureResource };

/** Triangles that can share a mesh have the same `key`. */
interface Stroke {
  readonly key: unknown;
  readonly paint: Paint;
}

const UNPAINTED: Stroke = { key: 'none', paint: { kind: 'none' } };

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
    this.#isOneColor =
      groups.values.every((group) => group === groups.at(0)) &&
      entries.values.every((entry) => entry === entries.at(0));
  }

  /** Notes the corners' colours or UVs. */
  paint(triangle: number, groupId: number, indices: readonly number[]): Stroke {
    const group = this.#part.groups.get(groupId);
    if (!group) {
      if (groupId !== NONE)
        this.#reading.warn(`Some triangles have no colour: property group ${groupId} is not defined.`);
      return UNPAINTED;
    }
    if (group.kind === 'layers') return this.#paintLayers(triangle, group, indices);
    if (group.kind === 'uvs') {
      const texture = this.#part.textures.get(group.textureId);
      if (!texture) throw new InputError(`it uses texture ${group.textureId}, which is not defined`);
      indices.forEach((index, k) =>
        this.uvs.assign(3 * triangle + k, entryAt(group.entries, index), () => group.entries[index]),
      );
      return { key: texture, paint: { kind: 'texture', texture } };
    }
    const entries = indices.map((index) => entryAt(group.entries, index));
    // One colour throughout is kept as a material, where the user can change it.
    if (group.kind === 'materials' || this.#isOneColor)
      return { key: entries[0], paint: { kind: 'color', ...entries[0] } };
    entries.forEach((entry, k) =>
      this.colors.assign(3 * triangle + k, entry, () => [entry.color.x, entry.color.y, entry.color.z, 1]),
    );
    return { key: 'corners', paint: { kind: 'corners' } };
  }

  #paintLayers(
    triangle: number,
    { groupIds, entries }: PropertyGroup & { kind: 'layers' },
    indices: readonly number[],
  ): Stroke {
    const top = groupIds.length - 1;
    if (this.#part.groups.get(groupIds[top])?.kind === 'layers')
      throw new InputError('a group of layered properties has another as a layer');
    if (top > 0) this.#reading.warn('Where properties are layered, only the top layer is shown.');
    return this.paint(
      triangle,
      groupIds[top],
      indices.map((index) => entryAt(entries, index)[top] ?? 0),
    );
  }
}

/** Cuts a triangle up as the slicer's brush did, and adds the pieces to its object. Undefined if it was not painted. */
function brushed(
  { positions, corners, brushwork }: ObjectResource,
  triangle: number,
  reading: Reading,
): { triangle: number; filament: number }[] | undefined {
  const digits = brushwork.get(triangle);
  if (digits === undefined) return undefined;
  const [a, b, c] = [0, 1, 2]
    .map((k) => 3 * corners.at(3 * triangle + k))
    .map((at) => vec3(positions.at(at), positions.at(at + 1), positions.at(at + 2)));
  const patches = patchesOf([a, b, c], digits);
  if (!patches) reading.warn('Some of the colours that were painted in the slicer are damaged, and were left out.');
  if (patches?.length === 1) return [{ triangle, filament: patches[0].filament }];
  checkLimit('triangles', corners.length / 3 + (patches?.length ?? 0));
  return patches?.map((patch) => {
    for (const { x, y, z } of patch.corners) {
      corners.push(positions.count);
      for (const value of [x, y, z]) positions.push(value);
    }
    return { triangle: corners.length / 3 - 1, filament: patch.filament };
  });
}

/** By triangle, the index of the volume that it belongs to, or NONE. */
function volumeIndices(volumes: readonly Volume[], count: number): Int32Array {
  const indices = new Int32Array(count).fill(NONE);
  volumes.forEach(({ triangles }, index) => triangles && indices.fill(index, triangles[0], triangles[1] + 1));
  return indices;
}

export interface PaintedMesh {
  readonly mesh: Mesh;
  readonly paint: Paint;
  readonly volume: Volume | undefined;
}

/** Of the `volumes` that are runs of its triangles, only the printed ones are kept. */
export function paintedMeshes(
  part: ModelPart,
  object: ObjectResource,
  volumes: readonly Volume[],
  showsBrushwork: boolean,
  reading: Reading,
): PaintedMesh[] {
  const { positions, corners, groups, entries } = object;
  const painter = new Painter(part, object, reading);
  const batches = new Map<Volume | undefined, Map<unknown, { paint: Paint; triangles: IntegerList }>>();
  const add = (volume: Volume | undefined, { key, paint }: Stroke, triangle: number): void => {
    const ofVolume = batches.get(volume) ?? batches.set(volume, new Map()).get(volume)!;
    (ofVolume.get(key) ?? ofVolume.set(key, { paint, triangles: new IntegerList() }).get(key)!).triangles.push(
      triangle,
    );
  };
  volumeIndices(volumes, groups.length).forEach((index, triangle) => {
    const volume = index === NONE ? undefined : volumes[index];
    if (volume && volume.role !== 'printed') return;
    const pieces = showsBrushwork ? brushed(object, triangle, reading) : undefined;
    if (!pieces)
      add(
        volume,
        painter.paint(
          triangle,
          groups.at(triangle),
          [0, 1, 2].map((k) => entries.at(3 * triangle + k)),
        ),
        triangle,
      );
    for (const { filament, triangle: piece } of pieces ?? [])
      add(volume, filament > 0 ? { key: filament, paint: { kind: 'filament', filament } } : UNPAINTED, piece);
  });

  const polygons = {
    positions: positions.values,
    corners: corners.values,
    starts: new Int32Array(corners.length / 3 + 1).map((_, i) => 3 * i),
  };
  const mesher = new Mesher(
    polygons,
    { colors: painter.colors.channel(corners.length), uv0: painter.uvs.channel(corners.length) },
    reading,
  );
  return [...batches].flatMap(([volume, ofVolume]) =>
    [...ofVolume.values()].map(({ paint, triangles }) => ({ mesh: mesher.mesh(triangles.values), paint, volume })),
  );
}
