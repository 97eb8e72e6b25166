// USD, as text, binary or a package: traverses the composed stage for what a final render shows, in metres with Y up.
import { IDENTITY, multiply, scaling, Z_UP_TO_Y_UP } from '../../math/matrix.ts';
import { TOP } from '../../scene/paths.ts';
import { InputError, LimitError, MissingFileError } from '../errors.ts';
import { stemOf } from '../files/file-set.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import { moved, ORIGIN, type Frame } from '../source/rig.ts';
import { METRES_Y_UP, SourceScene, type ModelReader } from '../source/scene.ts';
import { bindingsAt, type Bindings } from './bindings.ts';
import { checkSize, isDrawable, isNeverSeen } from './census.ts';
import { Composer } from './compose.ts';
import { Gprims, type Placer } from './gprims.ts';
import { instancesOf } from './instancers.ts';
import { isWithin } from './layer.ts';
import { Layers, type Layer } from './layers.ts';
import { copyPrimvar, type Lineage } from './lineage.ts';
import { Materials } from './materials.ts';
import { Optics } from './optics.ts';
import type { Prim } from './prim.ts';
import { Skeletons, type SkelRoot } from './skeletons.ts';
import { Timeline, type Blink } from './timeline.ts';
import { afterSteps, frameOf } from './transforms.ts';

/** Takes what the traversal finds. */
interface Output {
  addNode(name: string, parent: number): number;
  place(placer: Placer, node: number, frame: Frame): void;
}

/** What a prototype gave, to be placed again for each copy. */
class Recording implements Output {
  readonly #nodes: [name: string, parent: number][] = [];
  readonly #placed: [Placer, node: number, Frame][] = [];

  addNode(name: string, parent: number): number {
    return this.#nodes.push([name, parent]) - 1;
  }

  place(...entry: [Placer, number, Frame]): void {
    this.#placed.push(entry);
  }

  replay({ output, node: top }: Context, frame: Frame): void {
    const nodes: number[] = [];
    for (const [name, parent] of this.#nodes) nodes.push(output.addNode(name, nodes[parent] ?? top));
    for (const [placer, node, { placement }] of this.#placed)
      output.place(placer, nodes[node], moved(frame, placement));
  }
}

/** What a prim gets from its ancestors. */
interface Context {
  readonly output: Output;
  readonly node: number;
  readonly frame: Frame;
  readonly blinks: readonly Blink[];
  readonly lineage: Lineage;
  readonly bindings: Bindings;
  readonly skelRoot: SkelRoot;
  /** The instancers whose prototypes are being traversed. */
  readonly instancers: readonly Prim[];
}

const LEFT_OUT: readonly [types: RegExp, what: string][] = [
  [/Curves$|^Points$/, 'curves and points'],
  [/^(NurbsPatch|TetMesh)$/, 'NURBS patches and tetrahedral meshes'],
  [/^Volume$/, 'volumes'],
  [/^(Geometry|Portal|Plugin)Light$|LightFilter$/, 'geometry lights, portals and light filters'],
];

class Traversal {
  readonly #stage: Prim;
  readonly #root: Layer;
  readonly #reading: Reading;
  readonly #scene: SourceScene;
  readonly #world: SkelRoot;
  readonly #timeline: Timeline;
  readonly #gprims: Gprims;
  readonly #optics: Optics;
  readonly #skeletons: Skeletons;

  /** Only the root layer's unit and up axis count. */
  constructor(stage: Prim, root: Layer, layers: Layers, reading: Reading) {
    this.#stage = stage;
    this.#root = root;
    this.#reading = reading;
    const { metadata } = root.root;
    const unit = [Number(metadata.get('metersPerUnit'))].find((each) => each > 0 && each < Infinity) ?? 0.01;
    const placement = multiply(scaling(unit), metadata.get('upAxis') === 'Z' ? Z_UP_TO_Y_UP : IDENTITY);
    this.#world = { prim: stage, frame: { placement }, skeletons: new Map() };
    this.#scene = new SourceScene(reading, METRES_Y_UP);
    this.#timeline = new Timeline(this.#scene.rig, reading);
    this.#gprims = new Gprims(stage, new Materials(stage, layers, reading), this.#scene, this.#timeline, reading);
    this.#optics = new Optics(this.#scene, this.#timeline, layers, placement, reading);
    this.#skeletons = new Skeletons(this.#world, this.#timeline, reading);
  }

  async run(): Promise<SourceScene> {
    const scene = this.#scene;
    const context: Context = {
      output: { addNode: (name, parent) => scene.addNode(name, parent), place: (placer, ...at) => placer(...at) },
      node: TOP,
      frame: this.#world.frame,
      blinks: [],
      lineage: { prim: this.#stage, path: '' },
      bindings: [],
      skelRoot: this.#world,
      instancers: [],
    };
    await this.#visitChildren(context, 0, 1);
    const clip = this.#timeline.clip(stemOf(this.#reading.entry), this.#root);
    if (clip) scene.clips.push(clip);
    return scene;
  }

  /** `done` and `share` are of the whole work, for progress. */
  async #visitChildren(context: Context, done: number, share: number): Promise<void> {
    const { prim, path } = context.lineage;
    const isAsFirst = this.#reading.repeats('simple bindings') && prim.metadata('instanceable');
    const children = [...prim.children.values()].filter(isDrawable);
    for (const [i, child] of children.entries()) {
      const at = `${isAsFirst && prim.contentPath !== prim.path ? prim.contentPath : path}/${child.name}`;
      await this.#visit(child, at, context, done + (share * i) / children.length, share / children.length);
    }
  }

  async #visit(prim: Prim, path: string, outer: Context, done: number, share: number): Promise<void> {
    await this.#reading.progress('Reading geometry', done);
    if (isNeverSeen(prim)) return;
    const samples = prim.samples('visibility');
    const blink: Blink | undefined = samples && {
      samples,
      hidden: prim.text('visibility') === 'invisible',
      isShown: (value) => value !== 'invisible',
    };
    const blinks = blink && !this.#reading.repeats('reset sheds visibility') ? [...outer.blinks, blink] : outer.blinks;
    const timeline = this.#timeline;
    const world = (): Frame => blinks.reduce((at, each) => timeline.blinking(at, each), this.#world.frame);
    const frame = frameOf(prim, blink ? timeline.blinking(outer.frame, blink) : outer.frame, world, timeline);
    const lineage = { prim, path, parent: outer.lineage };
    const context = {
      ...outer,
      node: outer.output.addNode(prim.name, outer.node),
      frame,
      blinks,
      lineage,
      bindings: bindingsAt(lineage, outer.bindings, this.#stage, this.#reading),
      skelRoot: prim.type === 'SkelRoot' ? { prim, frame, skeletons: new Map() } : outer.skelRoot,
    };
    if (prim.type === 'PointInstancer') return this.#scatter(context, done);
    for (const placer of await this.#placersOf(context)) context.output.place(placer, context.node, frame);
    if (prim.children.size > 0) await this.#visitChildren(context, done, share);
  }

  async #placersOf({ lineage, frame, bindings, skelRoot }: Context): Promise<Placer[]> {
    const { prim } = lineage;
    const optic = await this.#optics.placerOf(prim);
    if (optic) return [optic];
    for (const [types, what] of LEFT_OUT) if (types.test(prim.type)) this.#reading.warn(`Left out ${what}.`);
    if (prim.texts('xformOpOrder').some((name) => prim.propertyMetadata(name, 'spline') !== undefined))
      this.#reading.warn('Left out animation by splines.');
    try {
      const deforming = prim.type === 'Mesh' ? this.#skeletons.deformation(lineage, frame, skelRoot) : undefined;
      return await this.#gprims.placersOf(lineage, bindings, deforming);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof LimitError) throw error;
      this.#reading.warn(`Left out the mesh ${prim.path}: ${error.message}.`);
      return [];
    }
  }

  /** A prototype with its path, and what its own ancestors bind. Failing those, the instancer's bindings hold. */
  #prototype(target: string, { lineage: instancer, bindings: own }: Context) {
    const prim = this.#stage.find(target);
    if (!prim) return undefined;
    if (this.#reading.repeats('simple bindings')) return { prim, path: target, bindings: own };
    const isInside = isWithin(target, instancer.prim.path);
    let [lineage, bindings]: [Lineage, Bindings] = isInside ? [instancer, own] : [{ prim: this.#stage, path: '' }, []];
    for (const name of target
      .slice(isInside ? instancer.prim.path.length : 0)
      .split('/')
      .slice(1, -1)) {
      lineage = { prim: lineage.prim.children.get(name)!, path: `${lineage.path}/${name}` };
      bindings = bindingsAt(lineage, bindings, this.#stage, this.#reading);
    }
    return { prim, path: `${lineage.path}/${prim.name}`, bindings: isInside ? bindings : [...bindings, ...own] };
  }

  /** A prototype that stands still is traversed once for all the copies that give it the same primvars. */
  async #scatter(outer: Context, done: number): Promise<void> {
    const { prim: instancer } = outer.lineage;
    if (outer.instancers.includes(instancer)) return this.#reading.warn(`${instancer.name} is a prototype of itself.`);
    const prototypes = instancer.targets('prototypes').map((target) => this.#prototype(target, outer));
    const recordings = new Map<string, Recording | undefined>();
    const asked = new Map<string, number>();
    const [instancers, areAlike] = [[...outer.instancers, instancer], this.#reading.repeats('copies all alike')];
    checkLimit('instances', instancer.numbers('protoIndices')?.length ?? 0);

    for (const { index, prototype: kind, steps, blink } of instancesOf(instancer, this.#reading)) {
      const prototype = prototypes[kind];
      if (!prototype) {
        this.#reading.warn(`Left out copies of a prototype that ${instancer.name} does not have.`);
        continue;
      }
      const visit = (changes: Partial<Context>): Promise<void> => {
        const lineage = areAlike ? outer.lineage : { ...outer.lineage, copy: { index, asked } };
        const context = { ...outer, lineage, instancers, bindings: prototype.bindings, ...changes };
        return this.#visit(prototype.prim, prototype.path, context, done, 0);
      };
      const keyOf = (): string =>
        [kind, ...Array.from(asked, ([name, size]) => copyPrimvar(instancer, name, size, index))].join();
      let key = keyOf();
      if (!recordings.has(key)) {
        const [recording, rigSize] = [new Recording(), this.#scene.rig.nodes.length];
        await visit({ output: recording, node: TOP, frame: ORIGIN });
        key = keyOf();
        recordings.set(key, this.#scene.rig.nodes.length === rigSize ? recording : undefined);
      }
      const frame = afterSteps(
        blink ? this.#timeline.blinking(outer.frame, blink) : outer.frame,
        steps,
        this.#timeline,
      );
      const recording = recordings.get(key);
      recording?.replay(outer, frame);
      await (recording ? this.#reading.progress('Reading geometry', done) : visit({ frame }));
    }
  }
}

export const readUsd: ModelReader = async (bytes, reading) => {
  const layers = new Layers(reading);
  const root = await layers.entry(bytes);
  const stage = await new Composer(layers, reading).compose(root);
  checkSize(stage);
  const scene = await new Traversal(stage, root, layers, reading).run();
  if (scene.copies.length > 0) return scene;
  if (reading.missingFiles.size > 0) throw new MissingFileError([...reading.missingFiles]);
  reading.warn('Proxies, guides, hidden prims and variants that are not chosen are not drawn.');
  return scene;
};
