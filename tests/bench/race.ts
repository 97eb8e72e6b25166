// Raystep and its peers on the same scenes: time to equal error, paths a second, and time to the first sample.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { findChromium } from '../../src/node/jobs/browser/chromium.ts';
import { BACKENDS } from '../../src/render/device.ts';
import type { Case } from '../support/cases.ts';
import { reference, ROOT, start, succeed } from '../support/command.ts';
import { caseNamed, flags, measure, PICTURE, renderCase, timeToError, type Measurement } from './renders.ts';
import { figure, rounded, target } from './report.ts';
import { inTurns, median, medianTarget, TURNS } from './turns.ts';

export const PEERS = ['three-webgl', 'dspbr', 'three-webgpu'];
/** The last is slow, and no target names it. */
export const USUAL_PEERS = PEERS.slice(0, 2);
const FOLDER = join(ROOT, '.cache/peers');

/** The peers count surface hits, and so one more. */
const BOUNCES = 7;

/** A first sample takes little time, and varies more than a speed does. */
const FIRST_SAMPLE_TURNS = 5;

/** It is so slow that it gets fewer. Error times time hardly depends on the count. */
const THREE_WEBGPU_SAMPLES = 16;

async function installPeers(): Promise<void> {
  cpSync(join(ROOT, 'tests/bench/peers'), FOLDER, { recursive: true });
  await succeed(
    start('npm', ['install', '--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: FOLDER }),
  );
  await succeed(start(process.execPath, ['build.mjs'], { cwd: FOLDER }));
}

async function renderPeer(item: Case, peer: string, samples: number): Promise<Measurement> {
  const { width, height, env } = item;
  const spp = peer === 'three-webgpu' ? Math.min(samples, THREE_WEBGPU_SAMPLES) : samples;
  const options = flags({
    peer,
    width,
    height,
    spp,
    bounces: BOUNCES + 1,
    out: PICTURE,
    ...(env && { env: reference(env) }),
  });
  const surroundings = { cwd: FOLDER, env: { ...process.env, CHROMIUM: findChromium() } };
  const running = start(process.execPath, ['run-peer.mjs', reference(item.scene), ...options], surroundings);
  return measure(item, JSON.parse(await succeed(running)));
}

/** By back end or peer. */
type Round = Record<string, Measurement>;

/** The peers go first: they take long to start, and so their samples are timed just before Raystep's. */
async function renderRound(item: Case, peers: string[], backends: readonly string[], samples: number): Promise<Round> {
  const round: Round = {};
  for (const peer of peers) round[peer] = await renderPeer(item, peer, samples);
  for (const backend of backends) round[backend] = await renderCase(item, { backend, samples, bounces: BOUNCES });
  return round;
}

async function renderAll(item: Case, peers: string[], samples: number, count: number): Promise<Round[]> {
  const rounds = await inTurns(() => renderRound(item, peers, BACKENDS, samples), count);
  for (const [name, first] of Object.entries(rounds[0])) {
    const thousands = (key: keyof Measurement): string =>
      rounded(median(rounds.map((round) => round[name][key])) / 1000);
    const speed = `first sample ${thousands('setupMs')} s, ${thousands('pathsPerSecond')}k paths/s`;
    figure(`${item.name}, ${name}`, `${speed}, error ${rounded(first.error)} at ${first.samples} samples`);
  }
  return rounds;
}

function againstThree(cornell: Round, knot: Round[]): void {
  const ratios = (backend: string, key: keyof Measurement): number[] =>
    knot.map((round) => round[backend][key] / round['three-webgl'][key]);
  for (const [backend, limit] of Object.entries({ webasm: 10, webgl2: 2.1, webgpu: 1.2 })) {
    const speeds = ratios(backend, 'pathsPerSecond');
    medianTarget(`sun-knot: paths a second, ${backend} / three-webgl`, speeds, 'at least', limit);
  }
  const onCornell = cornell.webgpu.pathsPerSecond / cornell['three-webgl'].pathsPerSecond;
  target('cornell: paths a second, webgpu / three-webgl', onCornell, 'at least', 1.2);
  for (const backend of BACKENDS)
    target(`sun-knot: first sample, ${backend} / three-webgl`, median(ratios(backend, 'setupMs')), 'at most', 0.1);
}

async function firstSamples(): Promise<void> {
  const backends = ['webasm', 'webgl2', 'webgpu'];
  const rounds = await inTurns(() => renderRound(caseNamed('cornell'), ['dspbr'], backends, 2), FIRST_SAMPLE_TURNS);
  for (const backend of backends) {
    const ratios = rounds.map((round) => round[backend].setupMs / round.dspbr.setupMs);
    medianTarget(`cornell: first sample, ${backend} / dspbr`, ratios, 'at most', 1);
  }
}

export async function race(peers: string[], samples: number): Promise<void> {
  if (peers.length > 0) await installPeers();
  const three = peers.filter((peer) => peer === 'three-webgl');
  const [cornell] = await renderAll(caseNamed('cornell'), peers, samples, 1);
  const knot = await renderAll(caseNamed('sun-knot'), three, samples, three.length > 0 ? TURNS : 1);
  if (peers.length === 0) return;

  const [best] = peers.toSorted((a, b) => timeToError(cornell[a]) - timeToError(cornell[b]));
  for (const [backend, limit] of Object.entries({ webgl2: 100, webasm: 300 })) {
    target(
      `Time to equal error, ${best} / ${backend}`,
      timeToError(cornell[best]) / timeToError(cornell[backend]),
      'at least',
      limit,
    );
  }
  if (three.length > 0) againstThree(cornell, knot);
  if (peers.includes('dspbr')) await firstSamples();
}
