// Learns a view's light field, generation by generation, and keeps the latest for all of the view's tiles.
import { NO_PHOTONS } from '../../kernels/caustics/map.ts';
import type { Feature } from '../../kernels/features.ts';
import { exploreKernel, EXPLORERS_PER_ROW } from '../../kernels/guiding/explore.ts';
import type { SceneBuffers } from '../../kernels/scene.ts';
import { openWorld } from '../../kernels/world.ts';
import { lowered } from '../../lowering/lowered.ts';
import type { Slots } from '../../math/records.ts';
import type { Engine } from '../engine.ts';
import type { Shot } from '../film/shot.ts';
import { GENERATIONS, generationStarts, showsRoom } from './plan.ts';
import { divide } from './regions.ts';
import { tally, type Reports } from './tally.ts';
import { writeField } from './write-field.ts';

const EXPLORE = lowered(exploreKernel);

/** These hardly change where light comes from, and would take time to compile. */
const IGNORED: readonly Feature[] = [
  'caustics',
  'media',
  'nestedMedia',
  'scattering',
  'fog',
  'absorption',
  'dispersion',
  'sheen',
  'iridescence',
  'anisotropy',
  'clearcoat',
  'normalTexture',
];

/** A region is cut in two if it has more reports than this times the root of their total. */
const REGION_SIZE = 3;

async function explore(engine: Engine, shot: Shot, lookup: Slots, generation: number): Promise<Reports> {
  const { explorers, runs } = GENERATIONS[generation];
  const [place, turn, found, sampled] = [0, 1, 2, 3].map(() => new Float32Array(4 * explorers * runs));
  const reports = { place, turn, found, sampled, explorers };
  const last = new Float32Array(8 * explorers);
  const size = { width: EXPLORERS_PER_ROW, height: explorers / EXPLORERS_PER_ROW };
  const settings = {
    ...shot,
    scene: engine.sceneWith(lookup),
    photons: NO_PHOTONS,
    showEnvironment: true,
    fireflyLimit: 0,
  };
  for (let run = 0; run < runs; run++) {
    const buffer = engine.device.createBuffer(last);
    const inputs = { settings, ...shot.room!.size, run: 64 * generation + run, last: buffer, count: explorers };
    const report = await engine.traceToMemory(EXPLORE, size, inputs, IGNORED).finally(() => buffer.dispose());
    for (const name of ['place', 'turn', 'found', 'sampled'] as const)
      reports[name].set(report[name], 4 * explorers * run);
    last.set(report.place);
    last.set(report.turn, 4 * explorers);
  }
  return reports;
}

const roomFeatures = ({ room }: Shot): Feature[] => (room?.photonPlan ? ['guiding', 'caustics'] : ['guiding']);

export interface Learnt {
  /** The scene's own, followed by the field. */
  readonly lookup: Slots;
  /** The mean radiance of the room's surfaces, if they were white. */
  readonly ambient: number;
}

class LightField {
  readonly shot: Shot;
  readonly scene: SceneBuffers;
  readonly isRoom: boolean;
  private generations = 0;
  private learnt: Learnt;

  constructor(shot: Shot, scene: SceneBuffers) {
    this.shot = shot;
    this.scene = scene;
    this.isRoom = shot.room !== undefined && showsRoom(scene, shot.camera, shot.room.size);
    this.learnt = { lookup: scene.lookup, ambient: 0 };
  }

  async after(engine: Engine, generations: number): Promise<Learnt> {
    const { shot } = this;
    engine.addFeatures(roomFeatures(shot));
    if (generations < this.generations) this.generations = 0;
    for (; this.generations < generations; this.generations++) {
      // The first explorers have a field too, which knows nothing but tells the lamps apart.
      const known = this.generations > 0 ? this.learnt : await this.learn(engine, NO_REPORTS);
      this.learnt = await this.learn(engine, await explore(engine, shot, known.lookup, this.generations));
    }
    return this.learnt;
  }

  private async learn(engine: Engine, reports: Reports): Promise<Learnt> {
    const regions = divide(reports.place, REGION_SIZE * Math.sqrt(reports.place.length / 4));
    await engine.giveWay();
    const sums = tally(reports, regions);
    await engine.giveWay();
    return { lookup: writeField(openWorld(this.scene), regions, sums), ambient: sums.ambient };
  }
}

const NOTHING = new Float32Array();
const NO_REPORTS: Reports = { place: NOTHING, turn: NOTHING, found: NOTHING, sampled: NOTHING, explorers: 0 };

const fields = new WeakMap<Engine, LightField>();

const startsOf = ({ room, bounces }: Shot): number[] => (room && bounces > 1 ? generationStarts(room.size) : []);

/** How many samples, from this one on, share its field. */
export const samplesWithField = (shot: Shot, sample: number): number =>
  (startsOf(shot).find((start) => start > sample) ?? Infinity) - sample;

/** What the trace kernel will need beyond the scene's own features, for the samples before `end`. */
export const featuresBefore = (scene: SceneBuffers, shot: Shot, end: number): Feature[] =>
  startsOf(shot)[0] < end && showsRoom(scene, shot.camera, shot.room!.size) ? roomFeatures(shot) : [];

function fieldFor(engine: Engine, shot: Shot): LightField {
  const scene = engine.sceneData;
  const known = fields.get(engine);
  const fits =
    known &&
    JSON.stringify(known.shot) === JSON.stringify(shot) &&
    Object.entries(scene).every(([name, data]) => known.scene[name as keyof SceneBuffers] === data);
  if (!fits) fields.set(engine, new LightField(shot, scene));
  return fields.get(engine)!;
}

export const isOfRoom = (engine: Engine, shot: Shot): boolean => fieldFor(engine, shot).isRoom;

/** The light field for this sample, if it has one. */
export async function learntFor(engine: Engine, shot: Shot, sample: number): Promise<Learnt | undefined> {
  const generations = startsOf(shot).filter((start) => start <= sample).length;
  if (generations === 0 || !isOfRoom(engine, shot)) return undefined;
  await engine.indexScene(sample * shot.frame.x * shot.frame.y);
  return fieldFor(engine, shot).after(engine, generations);
}
