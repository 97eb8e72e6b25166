// Rhino 3DM: the visible objects and blocks, each with the material that it has of its own, from its layer or from its
// block.
import { kept } from '../../math/kept.ts';
import { multiply, scaling, Z_UP_TO_Y_UP, type Affine } from '../../math/matrix.ts';
import { vec3, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import { TOP } from '../../scene/paths.ts';
import { startsWith } from '../reading/bytes.ts';
import { InputError } from '../errors.ts';
import { nameOf, normalizePath } from '../files/file-set.ts';
import { paintedMaterial, plainMaterial } from '../meshing/plain-materials.ts';
import type { Reading } from '../reading/reading.ts';
import type { SourceMaterial } from '../source/material.ts';
import { METRES_Y_UP, SourceScene, type ModelReader } from '../source/scene.ts';
import { lightOf } from './lights.ts';
import { linearColor, RhinoMaterials } from './materials.ts';
import { joinedMesh, storedMeshes } from './meshes.ts';
import {
  itemsOf,
  rhinoReader,
  type Attributes,
  type BlockInstance,
  type Color,
  type Layer,
  type Rhino,
  type RhinoFile,
  type RhinoLight,
} from './rhino.ts';

const METRES: Readonly<Record<string, number>> = {
  Angstroms: 1e-10,
  Nanometers: 1e-9,
  Microns: 1e-6,
  Millimeters: 1e-3,
  Centimeters: 0.01,
  Decimeters: 0.1,
  Dekameters: 10,
  Hectometers: 100,
  Kilometers: 1e3,
  Microinches: 2.54e-8,
  Mils: 2.54e-5,
  Inches: 0.0254,
  Feet: 0.3048,
  Yards: 0.9144,
  Miles: 1609.344,
  NauticalMiles: 1852,
};
const HOW_TO_MESH = 'In Rhino, switch to a shaded view and save again without "Save small", or export as STEP.';

/**
 * An index into the file's materials, or -1; and the colour in Rhino's viewport, which stands in where there is no
 * material.
 */
interface Assignment {
  readonly material: number;
  readonly color: Color;
}

interface Item {
  readonly attributes: Attributes;
  readonly geometry: { readonly objectType: object };
  mesh?: { readonly triangles: Mesh } | null;
}

/** What an item gets from the blocks around it. */
interface Context {
  readonly placement: Affine;
  readonly node: number;
  readonly outer?: Assignment;
  /** The ids of those blocks. */
  readonly within: readonly string[];
}

function placementOf({ xform: m }: BlockInstance): Affine {
  const column = (i: number): Vec3 => vec3(m[`m0${i}`], m[`m1${i}`], m[`m2${i}`]);
  return { x: column(0), y: column(1), z: column(2), translation: column(3) };
}

class Traversal {
  readonly scene: SourceScene;
  /** How many objects have surfaces with no stored mesh. */
  unmeshed = 0;
  readonly #rhino: Rhino;
  readonly #file: RhinoFile;
  readonly #reading: Reading;
  readonly #converter: RhinoMaterials;
  readonly #materials = new Map<string, SourceMaterial>();
  readonly #layerNodes = new Map<Layer, number>();
  readonly #items = new Map<string, Item>();
  readonly #layers: Map<number, Layer>;
  readonly #hiddenLayers = new Set<Layer | undefined>();
  readonly #blocks: Map<string, { name: string; linkedFile: string; ids: string[] }>;

  constructor(rhino: Rhino, file: RhinoFile, reading: Reading) {
    this.#rhino = rhino;
    this.#file = file;
    this.#reading = reading;
    this.scene = new SourceScene(reading, METRES_Y_UP);
    this.#converter = new RhinoMaterials(rhino, file, reading);
    for (const object of itemsOf(file.objects())) {
      const [attributes, geometry] = [object.attributes(), object.geometry()];
      if (geometry) this.#items.set(attributes.id, { attributes, geometry });
    }
    const layers = itemsOf(file.layers());
    this.#layers = new Map(layers.map((layer) => [layer.index, layer]));
    for (const layer of layers) if (!layer.visible) this.#hiddenLayers.add(layer);
    for (const hidden of this.#hiddenLayers)
      for (const layer of layers) if (layer.parentLayerId === hidden?.id) this.#hiddenLayers.add(layer);
    this.#blocks = new Map(
      itemsOf(file.instanceDefinitions()).map((block) => [
        block.id,
        { name: block.name, linkedFile: block.sourceArchive, ids: block.getObjectIds() },
      ]),
    );
  }

  async run(): Promise<void> {
    const unit = this.#file.settings().modelUnitSystem;
    const metres = Object.entries(METRES).find(([name]) => this.#rhino.UnitSystem[name] === unit)?.[1] ?? 1;
    const roots = [...this.#items.values()].filter(({ attributes }) => !attributes.isInstanceDefinitionObject);
    const placement = multiply(scaling(metres), Z_UP_TO_Y_UP);
    for (const [index, item] of roots.entries()) {
      const node = this.#nodeOf(this.#layers.get(item.attributes.layerIndex));
      await this.#visit(item, { placement, node, within: [] }, index / roots.length);
    }
  }

  /** Layers are the tree that Rhino shows. */
  #nodeOf(layer: Layer | undefined, depth = 0): number {
    if (!layer || depth > this.#layers.size) return TOP;
    return kept(this.#layerNodes, layer, () => {
      const parent = [...this.#layers.values()].find(({ id }) => id === layer.parentLayerId);
      return this.scene.addNode(layer.name, this.#nodeOf(parent, depth + 1));
    });
  }

  async #visit(item: Item, { placement, node, outer, within }: Context, fraction: number): Promise<void> {
    const { attributes, geometry } = item;
    const layer = this.#layers.get(attributes.layerIndex);
    await this.#reading.progress('Reading objects', fraction);
    if (
      !attributes.visible ||
      this.#hiddenLayers.has(layer) ||
      attributes.activeSpace === this.#rhino.ActiveSpace.PageSpace
    )
      return;
    this.#reading.spend('instances', 1);
    const assignment = this.#assignmentOf(attributes, layer, outer);

    if (geometry.objectType === this.#rhino.ObjectType.InstanceReference) {
      const instance = geometry as unknown as BlockInstance;
      const block = this.#blocks.get(instance.parentIdefId);
      if (!block) return;
      if (within.includes(instance.parentIdefId)) throw new InputError(`the block ${block.name} contains itself`);
      const members = block.ids.flatMap((id) => this.#items.get(id) ?? []);
      if (members.length === 0 && block.linkedFile)
        this.#reading.warn(`Left out the linked block ${nameOf(normalizePath(block.linkedFile))}. Embed it in Rhino.`);
      const inner = {
        placement: multiply(placement, placementOf(instance)),
        node: this.scene.addNode(attributes.name || block.name, node),
        outer: assignment,
        within: [...within, instance.parentIdefId],
      };
      for (const member of members) await this.#visit(member, inner, fraction);
      return;
    }

    if (geometry.objectType === this.#rhino.ObjectType.Light) {
      const source = geometry as unknown as RhinoLight;
      if (!source.isEnabled || this.#reading.repeats('fewer lights')) return;
      const { placement: own, ...light } = lightOf(source);
      const where = { node: this.scene.addNode(attributes.name, node), frame: { placement: multiply(placement, own) } };
      this.scene.lights.push({ ...light, ...where, name: attributes.name || 'Light' });
      return;
    }

    if (item.mesh === undefined) item.mesh = this.#meshOf(item);
    if (!item.mesh) return;
    const material = await this.#materialOf(assignment, item.mesh.triangles, layer);
    const name = attributes.name || this.#blocks.get(within.at(-1) ?? '')?.name || layer?.name || 'Object';
    const { scene } = this;
    scene.place(scene.addMesh({ name, geometry: item.mesh, material }), scene.addNode(attributes.name, node), {
      placement,
    });
  }

  #assignmentOf(
    { materialSource, materialIndex, colorSource, objectColor }: Attributes,
    layer: Layer | undefined,
    outer: Assignment | undefined,
  ): Assignment {
    const { ObjectMaterialSource: materials, ObjectColorSource: colors } = this.#rhino;
    const material =
      materialSource === materials.MaterialFromObject
        ? materialIndex
        : materialSource === materials.MaterialFromParent
          ? outer?.material
          : undefined;
    const color =
      colorSource === colors.ColorFromObject
        ? objectColor
        : colorSource === colors.ColorFromParent
          ? outer?.color
          : undefined;
    return { material: material ?? layer?.renderMaterialIndex ?? -1, color: color ?? layer?.color ?? objectColor };
  }

  #meshOf({ geometry }: Item): Item['mesh'] {
    const stored = storedMeshes(this.#rhino, geometry);
    if (!stored) this.#reading.warn('Left out curves, points and annotations.');
    if (stored?.includes(null)) this.unmeshed++;
    const meshes = stored?.filter((mesh) => mesh !== null) ?? [];
    return meshes.length > 0 ? { triangles: joinedMesh(meshes, this.#reading) } : null;
  }

  async #materialOf({ material, color }: Assignment, mesh: Mesh, layer: Layer | undefined): Promise<SourceMaterial> {
    const hasMaterial = material >= 0 && material < this.#file.materials().count;
    const key = hasMaterial ? `${material}` : mesh.colors ? 'painted' : JSON.stringify([layer?.index, color]);
    if (!this.#materials.has(key)) {
      // Black is the colour of every new layer, and means only that none was chosen.
      const plain = mesh.colors
        ? paintedMaterial()
        : plainMaterial(layer?.name, color.r + color.g + color.b > 0 ? linearColor(color) : undefined);
      this.#materials.set(key, hasMaterial ? await this.#converter.read(this.#file.materials().get(material)) : plain);
    }
    return this.#materials.get(key)!;
  }
}

/** A whole file ends with a chunk that holds its length: 12 bytes before Rhino 5, and 20 since. */
const hasEndMark = (bytes: Uint8Array): boolean =>
  [12, 20].some((length) => startsWith(bytes, '\xff\x7f\0\0', bytes.length - length));

export const read3dm: ModelReader = async (bytes, reading) => {
  const reader = rhinoReader();
  await reading.progress('Loading the Rhino reader', 0);
  return reader.use(async (rhino): Promise<SourceScene> => {
    const file = rhino.File3dm.fromByteArray(bytes);
    if (!file)
      throw new InputError(
        hasEndMark(bytes) ? 'the Rhino file is damaged' : 'the Rhino file is cut short: its end mark is missing',
      );
    const traversal = new Traversal(rhino, file, reading);
    await traversal.run();
    const { scene, unmeshed } = traversal;
    if (unmeshed > 0 && scene.copies.length === 0)
      throw new InputError(`it was saved without render meshes, so its surfaces cannot be shown. ${HOW_TO_MESH}`);
    if (unmeshed > 0)
      reading.warn(
        `Left out surfaces of ${unmeshed === 1 ? 'one object' : `${unmeshed} objects`} saved without render meshes. ${HOW_TO_MESH}`,
      );
    return scene;
  });
};
