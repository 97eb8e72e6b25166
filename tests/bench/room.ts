// An interior against Cycles. It has no converged picture, so each renderer's noise is found from two seeds.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { raystep } from '../support/command.ts';
import { readPfm, type Pfm } from '../support/pictures.ts';
import { BOUNCES, cyclesMs } from './cycles.ts';
import { flags, PICTURE, SCRATCH } from './renders.ts';
import { figure, rounded, target } from './report.ts';
import { roomGlb, skyHdr } from './room-files.ts';

const SHOT = { scene: join(SCRATCH, 'study.glb'), env: join(SCRATCH, 'sky.hdr'), width: 128, height: 72 };
const SAMPLES = 256;
/** A few fireflies would decide the result, so the worst values are left out. */
const KEPT = 0.999;

interface Run {
  readonly ms: number;
  readonly picture: Pfm;
}

const mean = (values: Float32Array): number => values.reduce((sum, value) => sum + value) / values.length;

function noiseOf([a, b]: Run[], truth: Float32Array): number {
  const floor = (0.1 * mean(truth)) ** 2;
  const errors = truth.map((value, i) => (a.picture.rgb[i] - b.picture.rgb[i]) ** 2 / 2 / (value ** 2 + floor));
  return mean(errors.toSorted().subarray(0, Math.floor(KEPT * errors.length)));
}

export async function roomAgainstCycles(): Promise<void> {
  const { scene, ...shot } = SHOT;
  writeFileSync(scene, roomGlb());
  writeFileSync(shot.env, skyHdr());
  const startMs = await cyclesMs(SHOT, 1, 0);
  const [ours, theirs]: Run[][] = [[], []];
  for (const seed of [1, 2]) {
    const options = flags({ ...shot, out: PICTURE, samples: SAMPLES, bounces: BOUNCES, threads: 1, seed });
    ours.push({ ms: Number((await raystep(['render', scene, ...options])).renderMs), picture: readPfm(PICTURE) });
    theirs.push({ ms: (await cyclesMs(SHOT, SAMPLES, seed)) - startMs, picture: readPfm(PICTURE) });
  }
  const truth = ours[0].picture.rgb.map(
    (_, i) => [...ours, ...theirs].reduce((sum, { picture }) => sum + picture.rgb[i], 0) / 4,
  );
  const speed = (theirs[0].ms + theirs[1].ms) / (ours[0].ms + ours[1].ms);
  const cleaner = noiseOf(theirs, truth) / noiseOf(ours, truth);
  figure('Samples a second, Raystep / Cycles', `${rounded(speed)}x`);
  figure('Noise a sample, Cycles / Raystep', `${rounded(cleaner)}x`);
  figure('Brightness, Raystep / Cycles', `${rounded(mean(ours[0].picture.rgb) / mean(theirs[0].picture.rgb))}x`);
  target('Time to equal error, Cycles / Raystep', speed * cleaner, 'at least', 2);
}
