// 3MF: a ZIP package of XML. Follows the build through components and further .model files to the meshes.
import { kept } from '../../math/kept.ts';
import { compose, IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import { splat, ZERO } from '../../math/vector.ts';
import type { Material } from '../../scene/material.ts';
import { startsWith } from '../reading/bytes.ts';
import { InputError, naming, quoted } from '../errors.ts';
import { extensionOf, nameOf, normalizePath, stemOf, type InputFile } from '../files/file-set.ts';
import { plainTexture, TextureLoader } from '../images/texture-loader.ts';
import { paintedMaterial, plainMaterial } from '../meshing/plain-materials.ts';
import type { Reading } from '../reading/reading.ts';
import { percentDecoded } from '../files/side-files.ts';
import { openZip } from '../files/zip.ts';
import { SourceScene, type SourceMesh } from '../source/scene.ts';
import { ModelPart, type ObjectResource, type Use } from './model-part.ts';
import { paintedMeshes, type Paint, type PaintedMesh } from './painting.ts';
import {
  NO_PROJECT,
  readSlicerProject,
  volumesOf,
  type Settings,
  type SlicerProject,
  type Volume,
} from './slicer-project.ts';
import { forEachTag } from './xml.ts';

const DEEPEST_NESTING = 256;

/** A package's names ignore case, and may be percent-encoded or not. */
const keyOf = (path: string): string => normalizePath(percentDecoded(path)).toLowerCase();

/** An object in one filament, and where it is shown. */
interface Printed {
  /** `volume` is the slicer's name for it, in an object of several. */
  readonly meshes: readonly (SourceMesh & { readonly volume: string })[];
  readonly copies: { readonly node: number; readonly placement: Affine }[];
}

class Package {
  readonly #scene: SourceScene;
  readonly #files: Map<string, InputFile>;
  readonly #reading: Reading;
  readonly #loader: TextureLoader;
  readonly #models = new Map<string, ModelPart>();
  readonly #meshes = new Map<ObjectResource, PaintedMesh[]>();
  /** By object, and then by the filament that it was given. */
  readonly #parts = new Map<ObjectResource, Map<number, Printed>>();
  readonly #materials = new Map<string, Material>();
  #project: SlicerProject = NO_PROJECT;

  constructor(files: Map<string, InputFile>, reading: Reading) {
    this.#files = new Map([...files].map(([path, file]) => [keyOf(path), file]));
    this.#reading = reading;
    this.#loader = new TextureLoader(reading);
    this.#scene = new SourceScene(reading, { upAxis: 'z' });
  }

  finish({ millimetres }: ModelPart): SourceScene {
    const scene = this.#scene;
    scene.traits = { ...scene.traits, metersPerUnit: millimetres / 1000 };
    for (const material of this.#materials.values()) scene.addMaterial(material);
    for (const { meshes, copies } of [...this.#parts.values()].flatMap((byFilament) => [...byFilament.values()])) {
      const added = meshes.map((mesh) => scene.addMesh(mesh));
      for (const { node, placement } of copies) {
        const volumes = new Map([['', node]]);
        meshes.forEach(({ volume }, i) =>
          scene.place(
            added[i],
            kept(volumes, volume, () => scene.addNode(volume, node)),
            { placement },
          ),
        );
      }
    }
    return scene;
  }

  async readProject(): Promise<void> {
    this.#project = await readSlicerProject((path) => this.#files.get(keyOf(path))?.read(), this.#reading);
  }

  /** The model that the package's relationships name, or else the least buried one. */
  async root(): Promise<ModelPart> {
    const paths = [...this.#files.keys()]
      .filter((path) => extensionOf(path) === 'model')
      .sort((a, b) => a.split('/').length - b.split('/').length);
    const relationships = await this.#files.get('_rels/.rels')?.read();
    if (relationships) {
      await naming('.rels', () =>
        forEachTag(relationships, this.#reading, ({ attributes: { Type, Target } }) => {
          if (Type?.endsWith('/3dmodel') && Target && this.#files.has(keyOf(Target))) paths.unshift(Target);
        }),
      );
    }
    if (paths.length === 0) throw new InputError('this ZIP archive is not a 3MF package: it holds no .model file');
    return this.#model(paths[0]);
  }

  /**
   * Places an object, and its components within it. `ancestors` are the objects that it is itself a component of, and
   * `given` is what a slicer set for it there.
   */
  async place(
    use: Use,
    home: ModelPart,
    outer: Affine,
    ancestors: readonly ObjectResource[],
    given?: Settings & { readonly node: number },
  ): Promise<void> {
    const model = use.path === undefined ? home : await this.#model(use.path);
    const object = model.objects.get(use.objectId);
    if (!object) throw new InputError(`it uses object ${use.objectId}, which is not defined`);
    if (ancestors.includes(object))
      throw new InputError(`the components form a cycle: object ${use.objectId} contains itself`);
    if (ancestors.length > DEEPEST_NESTING)
      throw new InputError(`components are nested more than ${DEEPEST_NESTING} deep`);
    await this.#reading.progress('Building meshes', this.#parts.size / (this.#parts.size + 1));

    const placement = multiply(
      multiply(outer, use.transform),
      compose(ZERO, ZERO, splat(model.millimetres / home.millimetres)),
    );
    const settings = ancestors.length === 0 ? this.#project.objects.get(use.objectId) : undefined;
    const volumes = settings?.volumes ?? [];
    if (volumes.some(({ role }) => role === 'negative'))
      this.#reading.warn('Negative parts were left out. Only the slicer cuts their holes.');
    const name =
      given?.name ||
      settings?.name ||
      ([object, ...ancestors].find((each) => each.name)?.name ?? stemOf(this.#reading.entry));
    const [own, ...ofComponents] = volumesOf(settings, [
      object.groups.length > 0 ? use.objectId : NaN,
      ...object.components.map(({ objectId }) => objectId),
    ]);
    const filament = given?.filament || settings?.filament || 1;

    const node = this.#scene.addNode(given?.name || settings?.name || object.name, given?.node);
    const printed =
      own && own.role !== 'printed'
        ? undefined
        : await this.#printed(model, object, volumes, { name, filament: own?.filament || filament });
    this.#reading.spend('instances', Math.max(printed?.meshes.length ?? 0, 1));
    printed?.copies.push({ node, placement: multiply(placement, object.positions.placement) });
    for (const [i, component] of object.components.entries()) {
      const volume = ofComponents[i];
      if (volume && volume.role !== 'printed') continue;
      await this.place(component, model, placement, [object, ...ancestors], {
        name: volume?.name || settings?.name || '',
        filament: volume?.filament || filament,
        node,
      });
    }
  }

  async #model(path: string): Promise<ModelPart> {
    const known = this.#models.get(keyOf(path));
    if (known) return known;
    const bytes = await this.#files.get(keyOf(path))?.read();
    if (!bytes) throw new InputError(`it uses ${quoted(path)}, which is not in the package`);
    const model = new ModelPart(this.#reading);
    await naming(nameOf(path), () => model.parse(bytes));
    this.#models.set(keyOf(path), model);
    return model;
  }

  async #printed(
    model: ModelPart,
    object: ObjectResource,
    volumes: readonly Volume[],
    { name, filament }: Settings,
  ): Promise<Printed> {
    const byFilament = this.#parts.get(object) ?? new Map<number, Printed>();
    const known = byFilament.get(filament);
    if (known) return known;
    const hasFilaments = this.#project.filaments.length > 0;
    const meshes = this.#meshes.get(object) ?? paintedMeshes(model, object, volumes, hasFilaments, this.#reading);
    this.#meshes.set(object, meshes);

    const parts = [];
    for (const { mesh, volume, paint: own } of meshes) {
      const paint: Paint =
        own.kind === 'none' && hasFilaments ? { kind: 'filament', filament: volume?.filament || filament } : own;
      const key = JSON.stringify(paint);
      const material = this.#materials.get(key) ?? (await this.#material(paint));
      this.#materials.set(key, material);
      const step = (volumes.length > 1 && volume?.name) || '';
      parts.push({ name: step || name, volume: step, geometry: { triangles: mesh }, material });
    }
    const printed = { meshes: parts, copies: [] };
    this.#parts.set(object, byFilament.set(filament, printed));
    return printed;
  }

  async #material(paint: Paint): Promise<Material> {
    if (paint.kind === 'filament')
      return plainMaterial(`Filament ${paint.filament}`, this.#project.filaments.at(paint.filament - 1));
    if (paint.kind === 'color') return plainMaterial(paint.name || `Colour ${this.#materials.size + 1}`, paint.color);
    if (paint.kind !== 'texture') return paint.kind === 'corners' ? paintedMaterial() : plainMaterial();
    const { path, ...sampler } = paint.texture;
    const file = this.#files.get(keyOf(path));
    if (!file) this.#reading.warn(`The texture ${nameOf(path)} is not in the package.`);
    const image = file && (await this.#loader.load(path, () => file.read()));
    return image ? paintedMaterial(stemOf(path), { ...plainTexture(image), ...sampler }) : plainMaterial(stemOf(path));
  }
}

/** With an empty build, every object that is no other's component is shown where it is. */
function buildOf({ build, objects }: ModelPart): readonly Use[] {
  if (build.length > 0) return build;
  const components = new Set(
    [...objects.values()].flatMap((object) => object.components.filter((use) => !use.path).map((use) => use.objectId)),
  );
  return [...objects.keys()]
    .filter((id) => !components.has(id))
    .map((objectId) => ({ objectId, path: undefined, transform: IDENTITY }));
}

export async function read3mf(bytes: Uint8Array, reading: Reading): Promise<SourceScene> {
  if (!startsWith(bytes, 'PK')) throw new InputError('this is not a 3MF file, which is a ZIP archive');
  const contents = new Package(await openZip(bytes), reading);
  const root = await contents.root();
  if (!reading.repeats('no slicer projects')) await contents.readProject();
  for (const item of buildOf(root)) await contents.place(item, root, IDENTITY, []);
  return contents.finish(root);
}
