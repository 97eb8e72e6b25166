// Flattens a document's objects into the meshes, materials and lights that are to be seen.
import type { Bounds } from '../math/bounds.ts';
import { IDENTITY, multiply, type Affine } from '../math/matrix.ts';
import type { SceneAssets } from '../scene/assets.ts';
import type { MaterialEdit, ModelObject, SceneDocument } from '../scene/document.ts';
import type { Material } from '../scene/material.ts';
import type { Mesh, Model, PunctualLight } from '../scene/model.ts';
import { posedModel, sweptBounds } from '../scene/motion/posed-objects.ts';
import { placementOf } from '../scene/placement.ts';
import { shapeMesh } from '../scene/shapes.ts';

/** One part of one object, with all its copies. */
export interface Piece {
  readonly objectId: string;
  readonly part: number;
  readonly mesh: Mesh;
  /** An index into the contents' materials. */
  readonly material: number;
  /** Each copy is placed within the object, and the object in the world. */
  readonly copies: readonly Affine[];
  readonly placement: Affine;
  /** For a piece of a posed model over a floor: the room that the model takes in the course of its clip. */
  readonly swept?: Bounds;
}

export interface PlacedLight {
  readonly light: PunctualLight;
  readonly placement: Affine;
}

export interface Contents {
  /** These two include those of hidden objects, so that showing one again costs nothing. */
  readonly meshes: Set<Mesh>;
  readonly materials: Material[];
  readonly pieces: Piece[];
  readonly lights: PlacedLight[];
}

const ONE_COPY = [IDENTITY];

function edited(material: Material, { untextured, ...factors }: MaterialEdit = {}): Material {
  return { ...material, ...factors, textures: untextured ? {} : material.textures };
}

function addModel(contents: Contents, object: ModelObject, atRest: Model, withFloor: boolean): void {
  const model = posedModel(object, atRest);
  const swept = withFloor && model !== atRest ? sweptBounds(object, atRest) : undefined;
  const placement = placementOf(object);
  const firstMaterial = contents.materials.length;
  const hiddenParts = new Set(object.hiddenParts);
  model.materials.forEach((material, index) => contents.materials.push(edited(material, object.materials[index])));
  model.parts.forEach(({ mesh, material, placements }, part) => {
    contents.meshes.add(mesh);
    if (!object.visible || hiddenParts.has(part)) return;
    contents.pieces.push({ objectId: object.id, part, mesh, material: firstMaterial + material, copies: placements, placement, swept });
  });
  model.lights.forEach(({ light, placement: inModel }, index) => {
    if (object.visible && !object.hiddenLights.includes(index)) contents.lights.push({ light, placement: multiply(placement, inModel) });
  });
}

export function contentsOf(document: SceneDocument, assets: SceneAssets): Contents {
  const contents: Contents = { meshes: new Set(), materials: [], pieces: [], lights: [] };
  for (const object of document.objects) {
    if (object.kind === 'model') {
      addModel(contents, object, assets.model(object.source), document.floor.kind !== 'none');
    } else if (object.kind === 'shape') {
      const mesh = shapeMesh(object.shape);
      const material = contents.materials.push({ ...object.material, name: object.name, textures: {} }) - 1;
      contents.meshes.add(mesh);
      if (object.visible) contents.pieces.push({ objectId: object.id, part: 0, mesh, material, copies: ONE_COPY, placement: placementOf(object) });
    } else if (object.visible) {
      contents.lights.push({ light: object.light, placement: placementOf(object) });
    }
  }
  return contents;
}
