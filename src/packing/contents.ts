// Flattens a document's objects into the meshes, materials and lights that are to be seen.
import type { Bounds } from '../math/bounds.ts';
import { compose, determinant, IDENTITY, multiply, type Affine } from '../math/matrix.ts';
import { length, ZERO, type Vec2 } from '../math/vector.ts';
import type { SceneAssets } from '../scene/persistence/assets.ts';
import type { Label, LightObject, ModelObject, SceneDocument, ShapeObject } from '../scene/document.ts';
import { hasArea, lampColor } from '../scene/lighting/lamps.ts';
import type { LightProfile } from '../scene/lighting/light-profile.ts';
import { DEFAULT_FACTORS, type Material } from '../scene/material.ts';
import type { LightShape, Mesh, Part, PunctualLight } from '../scene/model.ts';
import { posedModel, shownParts, sweptBounds } from '../scene/motion/posed-objects.ts';
import { placementOf } from '../scene/editing/placement.ts';
import { heightAbove, planesOf, type Plane } from '../scene/editing/sections.ts';
import { shapeMesh } from '../scene/meshes/shapes.ts';
import { finishedMeshes } from './geometry/finish.ts';
import { materialInVariant } from '../scene/editing/variants.ts';
import { LAMP_MESHES, lampMaterial } from './lights/area-lamps.ts';
import { layered } from '../scene/materials/scene-material.ts';
import { restPlacement } from '../scene/parts/bodies.ts';
import { editOfMaterial, lightsNamed, materialPaths, partsNamed } from '../scene/parts/references.ts';
import { longestSideOf, modelToRest, shapeToRest, unitOf } from '../scene/parts/units.ts';
import { copyAt, pathsOf } from '../scene/paths.ts';
import type { Support } from './dressing/decals.ts';
import { Dresser, type Copies, type Dressing } from './dressing/dresser.ts';
import { displacedMeshes } from './dressing/relief.ts';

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
  /** Which of the part's copies these are, unless they are all. */
  readonly shown?: readonly number[];
  readonly dressing?: Dressing;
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
  readonly name: string;
  readonly light: PunctualLight;
  readonly placement: Affine;
  readonly profile?: LightProfile;
}

interface ShapedLight extends PlacedLight {
  readonly objectId: string;
  readonly shape: LightShape;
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

/** Gives the model's lights that have a shape, which the caller adds. */
function addModel(contents: Contents, object: ModelObject, assets: SceneAssets, withFloor: boolean): ShapedLight[] {
  const atRest = assets.model(object.source);
  const model = posedModel(object, atRest);
  const swept = withFloor && model !== atRest ? sweptBounds(object, atRest) : undefined;
  const placement = placementOf(object);
  const { materials } = contents;
  const { assignments = [], labels = [] } = object;
  const dresser = new Dresser(materials, assets.images, placement, () => ({
    toRest: modelToRest(object, atRest),
    size: longestSideOf(atRest) * unitOf(object, atRest),
  }));

  const paths = Object.keys(object.materials).length > 0 ? materialPaths(atRest) : [];
  const materialOf = (part: Part, assignment: number | undefined, copies: Copies): number => {
    const own = materialInVariant(model, part, object.variant);
    const edit = layered(editOfMaterial(object, own, paths[own]) ?? {}, assignments[assignment ?? -1]?.material);
    return dresser.material(`${own} ${assignment}`, model.materials[own], edit, copies);
  };
  const supportOf = (label: Label): Support => {
    const [instance] = partsNamed(atRest, [label.part]);
    return { mesh: atRest.parts[instance.index].mesh, placement: restPlacement(atRest, instance) };
  };
  const copiesOf = (part: Part, index: number): Copies => ({
    mesh: part.mesh,
    shown: part.placements,
    atRest: (place) => restPlacement(atRest, { index, copy: copyAt(part, place) }),
  });

  const groups = shownParts(object, atRest).map((group) => {
    const copies = copiesOf(group, group.index);
    return { ...group, copies, material: materialOf(group, group.assignment, copies) };
  });
  // Meshes are smoothed together as they stand in the file, wherever their parts have been moved or hidden.
  const worn = new Map(groups.map(({ index, material }) => [index, material]));
  const inFile = model.parts.map((part, index) => ({
    ...part,
    material: worn.get(index) ?? materialOf(part, undefined, copiesOf(part, index)),
  }));
  const meshes = finishedMeshes(
    object,
    [...groups.map(({ index, material }) => ({ ...inFile[index], material })), ...inFile],
    materials,
  );
  const wearers = groups.map(({ material, copies }, group) => ({
    mesh: meshes[group],
    relief: dresser.relief(material, copies),
  }));
  const shapes = displacedMeshes(object.id, wearers, assets.images);
  for (const mesh of [...meshes.slice(groups.length), ...shapes]) contents.meshes.add(mesh);
  if (!object.visible) return [];

  groups.forEach(({ index, material, copies, shown, inward, edgeRadius, labels: numbers = [] }, group) => {
    const own = numbers.map((label) => labels[label]);
    const dressing = dresser.dressing(material, copies, edgeRadius ?? object.edgeRadius ?? 0, own, supportOf);
    const piece = { objectId: object.id, part: index, mesh: shapes[group], material, placement, swept, inward };
    contents.pieces.push({ ...piece, copies: copies.shown, shown, dressing });
  });
  const hiddenLights = lightsNamed(atRest, object.hiddenLights);
  const shaped: ShapedLight[] = [];
  model.lights.forEach(({ light, shape, profile, placement: inModel }, index) => {
    if (hiddenLights.includes(index)) return;
    const { lights: paths } = pathsOf(atRest);
    const name = paths.nameOf(index) || paths.pathOf(index).slice(1);
    const placed = { name, light, profile, placement: multiply(placement, inModel) };
    if (shape) shaped.push({ ...placed, objectId: object.id, shape });
    else contents.lights.push(placed);
  });
  return shaped;
}

/** As in the programs that they come from, a file's lights are not seen by the camera. */
function addShapedLight(contents: Contents, { objectId, name, light, shape, placement: frame }: ShapedLight): void {
  const [mesh, placement] = [LAMP_MESHES[shape.kind], multiply(frame, compose(ZERO, ZERO, shape.size))];
  contents.meshes.add(mesh);
  if (!(light.intensity > 0 && Math.abs(determinant(placement)) > 0)) return;
  const material = contents.materials.push(lampMaterial(name, light, shape.kind, placement)) - 1;
  contents.pieces.push({
    objectId,
    part: 0,
    mesh,
    material,
    copies: ONE_COPY,
    placement,
    lamp: true,
    hiddenFromCamera: true,
  });
}

function addShape(contents: Contents, object: ShapeObject, { images }: SceneAssets): void {
  const { id: objectId, name, edgeRadius = 0, labels = [] } = object;
  const [mesh, placement, toRest] = [shapeMesh(object.shape), placementOf(object), shapeToRest(object)];
  const measure = () => ({ toRest, size: Math.max(length(toRest.x), length(toRest.y), length(toRest.z)) });
  const dresser = new Dresser(contents.materials, images, placement, measure);
  const copies = { mesh, shown: ONE_COPY, atRest: () => IDENTITY };
  const material = dresser.material('', { ...DEFAULT_FACTORS, name, textures: {} }, object.material, copies);
  const [shape] = displacedMeshes(objectId, [{ mesh, relief: dresser.relief(material, copies) }], images);
  contents.meshes.add(shape);
  if (!object.visible || determinant(placement) === 0) return;
  const dressing = dresser.dressing(material, copies, edgeRadius, labels, () => ({ mesh, placement: IDENTITY }));
  contents.pieces.push({ objectId, part: 0, mesh: shape, material, copies: ONE_COPY, placement, dressing });
}

function addLamp(contents: Contents, object: LightObject, { profiles }: SceneAssets): void {
  const { id: objectId, name, visible, light, transform } = object;
  const { type, hiddenFromCamera, profile } = light;
  if (!hasArea(type)) {
    const placed = {
      name,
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
    if (object.kind === 'shape') addShape(contents, object, assets);
    if (object.kind !== 'model') continue;
    const shaped = addModel(contents, object, assets, document.floor.kind !== 'none');
    for (const light of shaped.filter(survives(planesOf(document)))) addShapedLight(contents, light);
  }
  contents.lights = contents.lights.filter(survives(planesOf(document)));
  for (const object of document.objects) if (object.kind === 'light') addLamp(contents, object, assets);
  return contents;
}
