// Walks a Collada scene's nodes, through instances of other nodes, and hangs its geometries, cameras and lights on
// them.
import { IDENTITY, invert, multiply, type Affine } from '../../math/matrix.ts';
import type { Clip } from '../../scene/motion/motion.ts';
import { Assembly } from '../assembly/assembly.ts';
import { clipOf, type Dependent } from '../assembly/clips.ts';
import type { Deformation } from '../assembly/deformation.ts';
import { InputError, naming, quoted } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import type { ModelContent, Reading } from '../reading/reading.ts';
import { playersOf } from './animation.ts';
import { shapesOf, skinOf, weightsOf } from './controllers.ts';
import { readGeometry, type Geometry } from './geometry.ts';
import { Library, type Folder } from './library.ts';
import { Materials } from './materials.ts';
import { lampOf, lensOf, lightTypeOf } from './optics.ts';
import { AT_REST, localTransform, metresPerUnit, rootTransform, stepsOf, type Moment } from './transforms.ts';
import type { XmlElement } from './xml.ts';

/** An `<instance_…>` in one place in the scene. */
interface Hanging {
  readonly instance: XmlElement;
  readonly node: number;
  readonly name: string;
}

const DEEPEST = 1000;
const HUNG = ['instance_geometry', 'instance_controller', 'instance_camera', 'instance_light'];

export class Scene {
  readonly #reading: Reading;
  readonly #library: Library;
  readonly #materials: Materials;
  readonly #assembly: Assembly;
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
    this.#assembly = new Assembly(reading);
  }

  /** `placement` is in metres, with Y up. */
  async addDocument(path: string, bytes?: Uint8Array, placement: Affine = IDENTITY): Promise<void> {
    const root = await this.#library.open(path, bytes);
    const chosen = root.child('scene', 'instance_visual_scene');
    const scene =
      (chosen && (await this.#library.follow(chosen, 'url', 'visual_scene'))) ??
      root.child('library_visual_scenes', 'visual_scene');
    const top = this.#assembly.addNode({
      matrix: multiply(placement, rootTransform((scene && this.#library.rootOf(scene)) ?? root)),
    });
    if (!scene) throw new InputError('it is only a library, with no scene to show');
    checkLimit('instances', await this.#survey(scene, new Set()));
    await this.#place(scene, top, '');
  }

  /** Skins may name any node, so nothing is hung until all the nodes are there. */
  async finish(): Promise<ModelContent> {
    for (const [i, hanging] of this.#hangings.entries()) {
      await this.#reading.progress('Reading geometry', i / this.#hangings.length);
      const kind = hanging.instance.name.replace('instance_', '');
      const subject = await this.#library.follow(hanging.instance, 'url', kind);
      if (subject && kind === 'camera') this.#addCamera(subject, hanging);
      else if (subject && kind === 'light') this.#addLight(subject, hanging);
      else if (subject) await naming(`${kind} ${quoted(subject.label)}`, () => this.#addMesh(subject, hanging));
    }
    return this.#assembly.finish(() => this.#clips());
  }

  async #clips(): Promise<Clip[]> {
    const players = this.#library.roots.flatMap((root) => playersOf(root, this.#reading));
    const clips: Clip[] = [];
    for (const [i, player] of players.entries())
      clips.push(await clipOf(player(), this.#dependents, this.#reading, i / players.length));
    return clips;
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

  async #place(element: XmlElement, parent: number, outerName: string): Promise<void> {
    await this.#reading.progress('Reading the scene', this.#placed.size / this.#branches.size);
    const steps = stepsOf(element);
    const transform = (moment: Moment): Affine => localTransform(steps, moment);
    const node = steps.length > 0 ? this.#assembly.addNode({ parent, matrix: transform(AT_REST) }) : parent;
    if (steps.length > 0)
      this.#dependents.push({ node, transform, isMatrix: steps.every((step) => step.name === 'matrix') });
    if (!this.#placed.has(element)) this.#placed.set(element, node);

    const name = element.name === 'node' ? element.attributes.name || outerName || element.label : outerName;
    for (const instance of element.children.filter((child) => HUNG.includes(child.name))) {
      checkLimit('instances', this.#hangings.push({ instance, node, name }));
    }
    for (const child of this.#branches.get(element)?.children ?? [])
      await this.#place(child, this.#frameFor(child, element, node), name);
  }

  /** What comes from another document keeps that document's axes and unit. */
  #frameFor(inner: XmlElement, outer: XmlElement, node: number): number {
    if (inner.document === outer.document) return node;
    const [own, around] = [inner, outer].map((element) => rootTransform(this.#library.rootOf(element)));
    return this.#assembly.addNode({ parent: node, matrix: multiply(invert(around), own) });
  }

  /** A skin may deform a morph, which deforms a geometry. */
  async #addMesh(subject: XmlElement, { instance, node: holder, name }: Hanging): Promise<void> {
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
    const deformation: Deformation | undefined = (skin ?? morph) && {
      shapes: morph ? shapesOf(morph, mesh) : [],
      skin:
        skin &&
        skinOf(skin, { instance, node, placement: this.#assembly.withinTop(node) }, this.#placed, this.#reading),
    };
    const { surface, origin, groups, hasBacks } = geometry;
    for (const group of groups) {
      const binding = await this.#materials.bind(instance, group, hasBacks);
      this.#assembly.addPatch({
        name: name || source.label,
        node,
        surface,
        origin,
        faces: group.faces,
        deformation,
        ...binding,
      });
    }
    const weights = morph && weightsOf(morph);
    if (!weights || !deformation) return;
    const targets = this.#assembly
      .deformersOf(deformation)
      .map((index) => ({ target: { kind: 'deformer', index, property: 'weights' } as const }));
    this.#dependents.push({ targets, numbers: (moment) => Array.from(moment(weights)) });
  }

  #addCamera(camera: XmlElement, { node }: Hanging): void {
    const metres = metresPerUnit(this.#library.rootOf(camera));
    this.#dependents.push(
      ...this.#assembly.addCamera((moment: Moment) => lensOf(camera, metres, moment), AT_REST, node),
    );
  }

  #addLight(light: XmlElement, { node, name }: Hanging): void {
    const [type, metres] = [lightTypeOf(light), metresPerUnit(this.#library.rootOf(light))];
    if (!type) return this.#reading.warn('Ambient lights were left out.');
    this.#dependents.push(
      ...this.#assembly.addLamp(
        name || light.label,
        (moment: Moment) => lampOf(light, type, metres, moment),
        AT_REST,
        node,
      ),
    );
  }
}
