// USD, as text, binary or a package: walks the composed scene and gathers what a final render shows, in metres with Y
// up.
import { IDENTITY, multiply, scaling, Z_UP_TO_Y_UP } from '../../math/matrix.ts';
import type { ModelCamera, ModelLight } from '../../scene/model.ts';
import { InputError, LimitError, MissingFileError } from '../errors.ts';
import { stemOf } from '../files/file-set.ts';
import { checkLimit } from '../reading/limits.ts';
import type { ModelContent, ModelReader, Reading } from '../reading/reading.ts';
import { bindingsAt, type Bindings } from './bindings.ts';
import { Composer } from './compose.ts';
import { instancesOf } from './instancers.ts';
import { Layers, type Layer } from './layers.ts';
import { Materials } from './materials.ts';
import { cameraOf, isLight, lightOf } from './optics.ts';
import { Parts, type Placer } from './parts.ts';
import type { Prim } from './prim.ts';
import { moved, ORIGIN, Rig, type Frame } from './rig.ts';
import { Skeletons, type Lineage, type SkelRoot } from './skeletons.ts';
import { afterSteps, frameOf } from './transforms.ts';

/** What a prim gets from its ancestors. */
interface Context {
  readonly frame: Frame;
  readonly lineage?: Lineage;
  readonly bindings: Bindings;
  readonly skelRoot: SkelRoot;
  /** The instancers whose prototypes are being walked. */
  readonly instancers: readonly Prim[];
  readonly emit: (place: Placer, frame: Frame) => void;
}

const LEFT_OUT: readonly [types: RegExp, what: string][] = [
  [/Curves$|^Points$/, 'curves and points'],
  [/^(NurbsPatch|TetMesh)$/, 'NURBS patches and tetrahedral meshes'],
  [/^Volume$/, 'volumes'],
  [/^DomeLight/, 'the dome light. Open its panorama to light the scene with it'],
];

class Walk {
  readonly #stage: Prim;
  readonly #root: Layer;
  readonly #reading: Reading;
  readonly #unit: number;
  readonly #world: SkelRoot;
  readonly #rig: Rig;
  readonly #parts: Parts;
  readonly #skeletons: Skeletons;
  readonly #lights: ModelLight[] = [];
  readonly #cameras: ModelCamera[] = [];
  #visits = 0;

  /** Only the root layer's unit and up axis count. */
  constructor(stage: Prim, root: Layer, layers: Layers, reading: Reading) {
    this.#stage = stage;
    this.#root = root;
    this.#reading = reading;
    const { metadata } = root.root;
    this.#unit = [Number(metadata.get('metersPerUnit'))].find((unit) => unit > 0 && unit < Infinity) ?? 0.01;
    const placement = multiply(scaling(this.#unit), metadata.get('upAxis') === 'Z' ? Z_UP_TO_Y_UP : IDENTITY);
    this.#world = { prim: stage, frame: { placement }, skeletons: new Map() };
    this.#rig = new Rig(reading);
    this.#parts = new Parts(stage, new Materials(stage, layers, reading), this.#rig, reading);
    this.#skeletons = new Skeletons(this.#world, this.#rig, reading);
  }

  async content(): Promise<ModelContent> {
    const { frame } = this.#world;
    await this.#visitChildren(
      this.#stage,
      { frame, bindings: [], skelRoot: this.#world, instancers: [], emit: (place, at) => place(at) },
      0,
      1,
    );
    const { parts, materials, deformers } = this.#parts;
    const clip = this.#rig.clip(stemOf(this.#reading.entry), this.#root);
    return {
      parts,
      materials,
      lights: this.#lights,
      cameras: this.#cameras,
      upAxis: 'y',
      ...(clip && { motion: { nodes: this.#rig.nodes, deformers, clips: [clip] } }),
    };
  }

  /** `done` and `share` are of the whole work, for progress. */
  async #visitChildren({ children }: Prim, context: Context, done: number, share: number): Promise<void> {
    const defined = [...children.values()].filter((child) => child.isDefined && child.type !== 'Material');
    for (const [i, child] of defined.entries())
      await this.#visit(child, context, done + (share * i) / defined.length, share / defined.length);
  }

  async #visit(prim: Prim, outer: Context, done: number, share: number): Promise<void> {
    await this.#reading.progress('Reading geometry', done);
    // Instances of instances can multiply without ever reaching a mesh.
    checkLimit('instances', Math.floor(++this.#visits / 8));
    const shown = this.#shown(prim, outer.frame);
    if (!shown) return;
    const frame = frameOf(prim, shown, this.#world.frame, this.#rig);
    const context = {
      ...outer,
      frame,
      lineage: { prim, parent: outer.lineage },
      bindings: bindingsAt(prim, outer.bindings, this.#stage),
      skelRoot: prim.type === 'SkelRoot' ? { prim, frame, skeletons: new Map() } : outer.skelRoot,
    };
    if (prim.type === 'PointInstancer') return this.#scatter(prim, context, done);
    for (const place of await this.#placersOf(context)) context.emit(place, frame);
    await this.#visitChildren(prim, context, done, share);
  }

  /** Undefined for a prim that is never seen in a final render. */
  #shown(prim: Prim, frame: Frame): Frame | undefined {
    if (['proxy', 'guide'].includes(prim.text('purpose') ?? '')) return undefined;
    const [hidden, samples] = [prim.text('visibility') === 'invisible', prim.samples('visibility')];
    if (!samples) return hidden ? undefined : frame;
    const inner = this.#rig.add(frame, { hidden });
    this.#rig.track(
      { kind: 'node', index: inner.mount.node, property: 'visible' },
      samples,
      (value) => [Number(value !== 'invisible')],
      { interpolation: 'step' },
    );
    return inner;
  }

  async #placersOf({ lineage, frame, bindings, skelRoot }: Context & { lineage: Lineage }): Promise<Placer[]> {
    const { prim } = lineage;
    if (prim.type === 'Camera')
      return [(at) => this.#cameras.push(cameraOf(prim, at, this.#cameras.length, this.#rig))];
    if (isLight(prim))
      return [(at) => this.#lights.push(lightOf(prim, at, this.#lights.length, this.#unit, this.#rig))];
    for (const [types, what] of LEFT_OUT) if (types.test(prim.type)) this.#reading.warn(`Left out ${what}.`);
    if (prim.texts('xformOpOrder').some((name) => prim.propertyMetadata(name, 'spline') !== undefined))
      this.#reading.warn('Left out animation by splines.');
    try {
      return await this.#parts.placersOf(
        lineage,
        bindings,
        prim.type === 'Mesh' ? this.#skeletons.deformation(lineage, frame, skelRoot) : undefined,
      );
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof LimitError) throw error;
      this.#reading.warn(`Left out the mesh ${prim.path}: ${error.message}.`);
      return [];
    }
  }

  /** A prototype that stands still is walked once, and what that gave is placed again for each copy. */
  async #scatter(instancer: Prim, outer: Context, done: number): Promise<void> {
    if (outer.instancers.includes(instancer)) return this.#reading.warn(`${instancer.name} is a prototype of itself.`);
    const context = { ...outer, instancers: [...outer.instancers, instancer] };
    const prototypes = instancer.targets('prototypes').map((path) => this.#stage.find(path));
    const recordings = new Map<Prim, [Placer, Frame][] | undefined>();
    checkLimit('instances', instancer.numbers('protoIndices')?.length ?? 0);

    for (const { prototype, steps } of instancesOf(instancer, this.#reading)) {
      const prim = prototypes[prototype];
      if (!prim) {
        this.#reading.warn(`Left out copies of a prototype that ${instancer.name} does not have.`);
        continue;
      }
      if (!recordings.has(prim)) recordings.set(prim, await this.#record(prim, context, done));
      const [recording, frame] = [recordings.get(prim), afterSteps(context.frame, steps, this.#rig)];
      for (const [place, { placement }] of recording ?? []) context.emit(place, moved(frame, placement));
      await (recording
        ? this.#reading.progress('Reading geometry', done)
        : this.#visit(prim, { ...context, frame }, done, 0));
    }
  }

  /** Undefined if anything in the prototype has a node. */
  async #record(prototype: Prim, context: Context, done: number): Promise<[Placer, Frame][] | undefined> {
    const recording: [Placer, Frame][] = [];
    const nodes = this.#rig.nodes.length;
    await this.#visit(
      prototype,
      { ...context, frame: ORIGIN, emit: (...entry) => checkLimit('instances', recording.push(entry)) },
      done,
      0,
    );
    return this.#rig.nodes.length === nodes ? recording : undefined;
  }
}

export const readUsd: ModelReader = async (bytes, reading) => {
  const layers = new Layers(reading);
  const root = await layers.entry(bytes);
  const content = await new Walk(await new Composer(layers, reading).compose(root), root, layers, reading).content();
  if (content.parts.length === 0 && reading.missingFiles.size > 0)
    throw new MissingFileError([...reading.missingFiles]);
  if (content.parts.length === 0)
    reading.warn('Proxies, guides, hidden prims and variants that are not chosen are not drawn.');
  return content;
};
