// Time to equal error against Blender's Cycles, on one thread each, with start-up left out.
import { join } from 'node:path';
import { CASES, type Case } from '../support/cases.ts';
import { reference, ROOT, start, succeed } from '../support/command.ts';
import { caseNamed, measure, PICTURE, renderCase, timeToError, type Measurement } from './renders.ts';
import { figure, rounded } from './report.ts';
import { inTurns, median, medianTarget } from './turns.ts';

const BLENDER = process.env.BLENDER ?? 'blender';
const SCRIPT = join(ROOT, 'tests/bench/peers/render-cycles.py');
const ADVICE =
  'It needs Blender 3.4 with NumPy: on Debian 12, "apt-get install blender python3-numpy". BLENDER may name the program.';

const SAMPLES = 128;
/** As the script sets Cycles. */
export const BOUNCES = 32;
/** Not the references' seed, or Cycles would share their noise. */
const SEED = 977;

/** Renders the files at these paths to `PICTURE`. */
export async function cyclesMs(
  { scene, env, width, height }: Pick<Case, 'scene' | 'env' | 'width' | 'height'>,
  samples: number,
  seed: number,
): Promise<number> {
  const options = ['--size', width, height, '--spp', samples, '--seed', seed, ...(env ? ['--env', env] : [])];
  const args = [
    '-b',
    '-t',
    1,
    '--factory-startup',
    '--python-exit-code',
    1,
    '-P',
    SCRIPT,
    '--',
    scene,
    PICTURE,
    ...options,
  ];
  const log = await succeed(start(BLENDER, args)).catch((error: Error) => {
    throw new Error(`${error.message}\n  ${ADVICE}`);
  });
  return 1000 * Number(/cpu seconds: ([\d.]+)/.exec(log)?.[1]);
}

async function renderCycles(item: Case): Promise<Measurement> {
  const shot = { ...item, scene: reference(item.scene), env: item.env && reference(item.env) };
  const setupMs = await cyclesMs(shot, 1, SEED);
  return measure(item, { samples: SAMPLES, setupMs, renderMs: (await cyclesMs(shot, SAMPLES, SEED)) - setupMs });
}

/** The furnace has no noise to speak of. */
export const SCENES = CASES.map(({ name }) => name).filter((name) => name !== 'furnace');

export async function againstCycles(scenes: string[]): Promise<void> {
  for (const item of scenes.map(caseNamed)) {
    const pairs = await inTurns(async () => [
      await renderCase(item, { samples: SAMPLES, bounces: BOUNCES, threads: 1 }),
      await renderCycles(item),
    ]);
    const speeds = [0, 1].map((side) => `${rounded(median(pairs.map((pair) => pair[side].pathsPerSecond)) / 1000)}k`);
    const errors = pairs[0].map(({ error }) => rounded(error));
    figure(item.name, `${speeds.join(' against ')} paths/s, error ${errors.join(' against ')}`);
    const ratios = pairs.map(([ours, theirs]) => timeToError(theirs) / timeToError(ours));
    medianTarget('  Time to equal error, Cycles / Raystep', ratios, 'at least', 1.5);
  }
}
