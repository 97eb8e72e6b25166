// Flattens a document's objects into the meshes, materials and lights that are to be seen.
import type { Bounds } from '../math/bounds.ts';
import { IDENTITY, multiply, type Affine } from '../math/matrix.ts';
import type { Vec2 } from '../math/vector.ts';
import type { SceneAssets } from '../scene/persistence/assets.ts';
import type { LightObject, MaterialEdit, ModelObject, SceneDocument } from '../scene/document.ts';
import { hasArea, lampColor } from '../scene/lighting/lamps.ts';
import type { LightProfile } from '../scene/lighting/light-profile.ts';
import { DEFAULT_FACTORS, type Material } from '../scene/material.ts';
import type { Mesh, Model, PunctualLight } from '../scene/model.ts';
import { posedModel, sweptBounds } from '../scene/motion/posed-objects.ts';
import { placementOf } from '../scene/editing/placement.ts';
import { heightAbove, planesOf, type Plane } from '../scene/editing/sections.ts';
import { shapeMesh } from '../scene/meshes/shapes.ts';
import { finishedMeshes } from './geometry/finish.ts';
import { materialInVariant } from '../scene/editing/variants.ts';
import { LAMP_MESHES, lampMaterial } from './lights/area-lamps.ts';

/**
 * The outline of a cut face on the unit square, with the solid on the left of each edge, and the index of the plane
 * that made it.
 */
export interface Cap {
  readonly plane: number;
  readonly edges: readonly { readonly from: Vec2; readonly to: Vec2 }[];
}

/** One part of one object, with all its copies. */
export interface PlacedPart {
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
  /** One of the user's lights. It is never cut, and counts for neither the scene's bounds nor the floor's height. */
  readonly lamp?: boolean;
  readonly hiddenFromCamera?: boolean;
  /** See `shells` and `outlines` in a model object. */
  readonly inward?: 'shell' | 'outline';
  readonly cap?: Cap;
}

export interface PlacedLight {
  readonly light: PunctualLight;
  readonly placement: Affine;
  readonly profile?: LightProfile;
}

export interface Contents {
  /** These two include those of hidden objects, so that showing one again costs nothing. */
  readonly meshes: Set<Mesh>;
  readonly materials: Material[];
  readonly pieces: PlacedPart[];
  lights: PlacedLight[];
  /** Those of the sections, once they have been applied. */
  readonly planes: Plane[];
}

const ONE_COPY = [IDENTITY];
/** Holds the place of another variant's material, whose textures and features would cost memory and time. */
const UNWORN: Material = { ...DEFAULT_FACTORS, specular: 0, name: '', textures: {} };

function edited(material: Material, { untextured, ...factors }: MaterialEdit = {}): Material {
  return { ...material, ...factors, textures: untextured ? {} : material.textures };
}

function addModel(contents: Contents, object: ModelObject, atRest: Model, withFloor: boolean): void {
  const model = posedModel(object, atRest);
  const swept = withFloor && model !== atRest ? sweptBounds(object, atRest) : undefined;
  const placement = placementOf(object);
  const firstMaterial = contents.materials.length;
  const [hiddenParts, shells, outlines] = [object.hiddenParts, object.shells, object.outlines].map(
    (parts) => new Set(parts),
  );
  const parts = model.parts.map((part) => ({ ...part, material: materialInVariant(model, part, object.variant) }));
  const worn = new Set(parts.map(({ material }) => material));
  model.materials.forEach((material, index) =>
    contents.materials.push(model.variants && !worn.has(index) ? UNWORN : edited(material, object.materials[index])),
  );
  const meshes = finishedMeshes(object, parts, contents.materials.slice(firstMaterial));
  parts.forEach(({ material, placements }, part) => {
    const mesh = meshes[part];
    contents.meshes.add(mesh);
    if (!object.visible || hiddenParts.has(part)) return;
    const inward = outlines.has(part) ? 'outline' : shells.has(part) ? 'shell' : undefined;
    contents.pieces.push({
      objectId: object.id,
      part,
      mesh,
      material: firstMaterial + material,
      copies: placements,
      placement,
      swept,
      inward,
    });
  });
  model.lights.forEach(({ light, placement: inModel }, index) => {
    if (object.visible && !object.hiddenLights.includes(index))
      contents.lights.push({ light, placement: multiply(placement, inModel) });
  });
}

function addLamp(contents: Contents, object: LightObject, { profiles }: SceneAssets): void {
  const { id: objectId, name, visible, light, transform } = object;
  const { type, hiddenFromCamera, profile } = light;
  if (!hasArea(type)) {
    const placed = {
      light: { ...light, type, color: lampColor(light) },
      placement: placementOf(object),
      profile: profile && profiles?.get(profile.hash),
    };
    if (visible) contents.lights.push(placed);
    return;
  }
  const mesh = LAMP_MESHES[type];
  contents.meshes.add(mesh);
  if (!visible) return;
  // It has no depth, so no scale along Z may hide it or turn it round.
  const placement = placementOf({
    ...object,
    transform: { ...transform, scale: { ...transform.scale, z: Math.abs(transform.scale.x) } },
  });
  const material = contents.materials.push(lampMaterial(name, light, type, placement)) - 1;
  contents.pieces.push({
    objectId,
    part: 0,
    mesh,
    material,
    copies: ONE_COPY,
    placement,
    lamp: true,
    hiddenFromCamera,
  });
}

/** A model's own lights go with the part of it that is cut away. The sun is not where its node is. */
const survives =
  (planes: readonly Plane[]) =>
  ({ light, placement }: PlacedLight): boolean =>
    light.type === 'directional' || planes.every((plane) => heightAbove(plane, placement.translation) <= 0);

export function contentsOf(document: SceneDocument, assets: SceneAssets): Contents {
  const contents: Contents = { meshes: new Set(), materials: [], pieces: [], lights: [], planes: [] };
  for (const object of document.objects) {
    if (object.kind === 'model') {
      addModel(contents, object, assets.model(object.source), document.floor.kind !== 'none');
    } else if (object.kind === 'shape') {
      const mesh = shapeMesh(object.shape);
      const material = contents.materials.push({ ...object.material, name: object.name, textures: {} }) - 1;
      contents.meshes.add(mesh);
      if (object.visible)
        contents.pieces.push({
          objectId: object.id,
          part: 0,
          mesh,
          material,
          copies: ONE_COPY,
          placement: placementOf(object),
        });
    }
  }
  contents.lights = contents.lights.filter(survives(planesOf(document)));
  for (const object of document.objects) if (object.kind === 'light') addLamp(contents, object, assets);
  return contents;
}
