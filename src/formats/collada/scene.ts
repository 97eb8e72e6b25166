// Walks a Collada scene's nodes, through instances of other nodes, and hangs its geometries, cameras and lights on
// them.
import { IDENTITY, invert, multiply, type Affine } from '../../math/matrix.ts';
import type { Lens } from '../../scene/model.ts';
import { localPlacement } from '../../scene/motion/nodes.ts';
import { TOP } from '../../scene/paths.ts';
import { addDrivenCamera, addDrivenLight, clipOf, type Dependent } from '../source/clips.ts';
import { InputError, naming, quoted } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import type { SourceLight } from '../source/light.ts';
import { METRES_Y_UP, SourceScene } from '../source/scene.ts';
import { playersOf } from './animation.ts';
import { shapesOf, skinOf, weightsOf } from './controllers.ts';
import { readGeometry, type Geometry } from './geometry.ts';
import { Library, type Folder } from './library.ts';
import { Materials } from './materials.ts';
import { lightOf, lensOf, lightTypeOf } from './optics.ts';
import { AT_REST, localTransform, metresPerUnit, rootTransform, stepsOf, type Moment } from './transforms.ts';
import type { XmlElement } from './xml.ts';

/** An `<instance_…>` in one place in the scene. */
interface Hanging {
  readonly instance: XmlElement;
  readonly node: number;
  readonly name: string;
  /** Its node in the tree of names. */
  readonly named: number;
}

const DEEPEST = 1000;
const HUNG = ['instance_geometry', 'instance_controller', 'instance_camera', 'instance_light'];

export class Scene {
  readonly #reading: Reading;
  readonly #library: Library;
  readonly #materials: Materials;
  readonly #scene: SourceScene;
  /** Each node's children, with those that it instances, and how many nodes it stands for in all. */
  readonly #branches = new Map<XmlElement, { readonly children: XmlElement[]; readonly size: number }>();
  /** A node's first place in the scene. */
  readonly #placed = new Map<XmlElement, number>();
  readonly #hangings: Hanging[] = [];
  readonly #geometries = new Map<XmlElement, Geometry>();
  readonly #dependents: Dependent<Moment>[] = [];

  constructor(folder: Folder, reading: Reading) {
    this.#reading = reading;
    this.#library = new Library(folder, reading);
    this.#materials = new Materials(this.#library, folder, reading);
    this.#scene = new SourceScene(reading, METRES_Y_UP);
  }

  /** `placement` is in metres, with Y up. */
  async addDocument(path: string, bytes?: Uint8Array, placement: Affine = IDENTITY): Promise<void> {
    const root = await this.#library.open(path, bytes);
    const chosen = root.child('scene', 'instance_visual_scene');
    const scene =
      (chosen && (await this.#library.follow(chosen, 'url', 'visual_scene'))) ??
      root.child('library_visual_scenes', 'visual_scene');
    const top = this.#scene.rig.add({
      matrix: multiply(placement, rootTransform((scene && this.#library.rootOf(scene)) ?? root)),
    });
    if (!scene) throw new InputError('it is only a library, with no scene to show');
    checkLimit('instances', await this.#survey(scene, new Set()));
    await this.#place(scene, { node: top, name: '', named: TOP });
  }

  /** Skins may name any node, so nothing is hung until all the nodes are there. */
  async finish(): Promise<SourceScene> {
    for (const [i, hanging] of this.#hangings.entries()) {
      await this.#reading.progress('Reading geometry', i / this.#hangings.length);
      const kind = hanging.instance.name.replace('instance_', '');
      const subject = await this.#library.follow(hanging.instance, 'url', kind);
      if (subject && kind === 'camera') this.#addCamera(subject, hanging);
      else if (subject && kind === 'light') this.#addLight(subject, hanging);
      else if (subject) await naming(`${kind} ${quoted(subject.label)}`, () => this.#addMesh(subject, hanging));
    }
    const players = this.#library.roots.flatMap((root) => playersOf(root, this.#reading));
    for (const [i, player] of players.entries()) {
      const clip = await clipOf(player(), this.#dependents, this.#reading, i / players.length);
      if (clip.tracks.length > 0) this.#scene.clips.push(clip);
    }
    return this.#scene;
  }

  /** Counts first, since a few nodes that instance one another can stand for billions. */
  async #survey(node: XmlElement, ancestors: Set<XmlElement>): Promise<number> {
    const known = this.#branches.get(node);
    if (known) return known.size;
    if (ancestors.has(node)) throw new InputError(`the nodes form a cycle: ${quoted(node.label)} contains itself`);
    if (ancestors.size > DEEPEST) throw new InputError(`nodes are nested more than ${DEEPEST} deep`);
    const children: XmlElement[] = [];
    let size = 1;
    ancestors.add(node);
    for (const element of node.children) {
      const child =
        element.name === 'instance_node' ? await this.#library.follow(element, 'url', 'node', 'visual_scene') : element;
      if (!child || (child === element && element.name !== 'node')) continue;
      children.push(child);
      size += await this.#survey(child, ancestors);
    }
    ancestors.delete(node);
    this.#branches.set(node, { children, size });
    return size;
  }

  async #place(element: XmlElement, outer: Omit<Hanging, 'instance'>): Promise<void> {
    await this.#reading.progress('Reading the scene', this.#placed.size / this.#branches.size);
    const { node: parent, name: outerName } = outer;
    const steps = stepsOf(element);
    const transform = (moment: Moment): Affine => localTransform(steps, moment);
    const node = steps.length > 0 ? this.#scene.rig.add({ parent, matrix: transform(AT_REST) }) : parent;
    if (steps.length > 0)
      this.#dependents.push({ node, transform, isMatrix: steps.every((step) => step.name === 'matrix') });
    if (!this.#placed.has(element)) this.#placed.set(element, node);

    const name = element.name === 'node' ? element.attributes.name || outerName || element.label : outerName;
    const named =
      element.name === 'node'
        ? this.#scene.addNode(element.attributes.name || element.attributes.id || '', outer.named)
        : outer.named;
    for (const instance of element.children.filter((child) => HUNG.includes(child.name))) {
      checkLimit('instances', this.#hangings.push({ instance, node, name, named }));
    }
    for (const child of this.#branches.get(element)?.children ?? [])
      await this.#place(child, { node: this.#frameFor(child, element, node), name, named });
  }

  /** What comes from another document keeps that document's axes and unit. */
  #frameFor(inner: XmlElement, outer: XmlElement, node: number): number {
    if (inner.document === outer.document) return node;
    const [own, around] = [inner, outer].map((element) => rootTransform(this.#library.rootOf(element)));
    return this.#scene.rig.add({ parent: node, matrix: multiply(invert(around), own) });
  }

  /** A skin may deform a morph, which deforms a geometry. */
  async #addMesh(subject: XmlElement, { instance, node: holder, name, named }: Hanging): Promise<void> {
    const under = async (
      outer: XmlElement | undefined,
      deformer: XmlElement | undefined,
    ): Promise<XmlElement | undefined> =>
      deformer ? this.#library.follow(deformer, 'source', 'geometry', 'controller') : outer;
    const skin = subject.child('skin');
    const skinned = await under(subject, skin);
    const morph = skinned?.child('morph');
    const source = await under(skinned, morph);
    const mesh = source?.child('mesh');
    if (!source) return;
    if (!mesh) return this.#reading.warn('Curves, and solids that are not meshes, were left out.');

    const geometry = this.#geometries.get(mesh) ?? readGeometry(mesh, this.#reading);
    this.#geometries.set(mesh, geometry);
    const node = this.#frameFor(subject, instance, holder);
    const scene = this.#scene;
    const deformed = (skin ?? morph) && {
      shapes: morph ? shapesOf(morph, mesh) : [],
      skin: skin && skinOf(skin, { instance, node, placement: this.#withinTop(node) }, this.#placed, this.#reading),
    };
    const deformation = deformed && scene.deformations.push(deformed) - 1;
    for (const group of geometry.groups) {
      const faces = await this.#materials.bind(instance, geometry, group);
      scene.place(scene.addMesh({ name: name || source.label, deformation, ...faces }), named, scene.rig.frameOf(node));
    }
    const weights = morph && weightsOf(morph);
    if (!weights || deformation === undefined) return;
    const target = { kind: 'deformer', index: deformation, property: 'weights' } as const;
    this.#dependents.push({ targets: [{ target }], numbers: (moment) => Array.from(moment(weights)) });
  }

  /** From a node's coordinates to those of its document, at rest. */
  #withinTop(index: number): Affine {
    const { nodes } = this.#scene.rig;
    let placement = IDENTITY;
    for (let node = nodes[index]; node.parent !== undefined; node = nodes[node.parent])
      placement = multiply(localPlacement(node), placement);
    return placement;
  }

  #addCamera(camera: XmlElement, { node }: Hanging): void {
    const lensAt = (moment: Moment): Lens => lensOf(camera, metresPerUnit(this.#library.rootOf(camera)), moment);
    this.#dependents.push(...addDrivenCamera(this.#scene, this.#scene.rig.frameOf(node), lensAt, AT_REST));
  }

  #addLight(light: XmlElement, { node, name, named }: Hanging): void {
    const [type, metres] = [lightTypeOf(light), metresPerUnit(this.#library.rootOf(light))];
    if (!type) return this.#reading.warn('Ambient lights were left out.');
    const where = { name: name || light.label, node: named, frame: this.#scene.rig.frameOf(node) };
    const lightAt = (moment: Moment): SourceLight =>
      lightOf(light, type, metres, moment, !this.#reading.repeats('fewer lights'));
    this.#dependents.push(...addDrivenLight(this.#scene, where, lightAt, AT_REST));
  }
}
