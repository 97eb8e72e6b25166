// `npm run bench`: measures the built command and page, and prints each ratio beside its target.
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { compileCost } from './compile.ts';
import { againstCycles, SCENES } from './cycles.ts';
import { dressedAgainstBare } from './dressing.ts';
import { firstPicture } from './first-picture.ts';
import { orbit } from './orbit.ts';
import { PEERS, race, USUAL_PEERS } from './race.ts';
import { denoising, noise } from './quality.ts';
import { refining } from './refining.ts';
import { refusal } from './refusal.ts';
import { heading, tally } from './report.ts';
import { roomAgainstCycles } from './room.ts';
import { largeImport, threadScaling, triangleScaling } from './scaling.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    peers: { type: 'string', default: USUAL_PEERS.join() },
    samples: { type: 'string', default: '64' },
    scenes: { type: 'string', default: SCENES.join() },
    help: { type: 'boolean' },
  },
});
const peers = values.peers === 'none' ? [] : values.peers.split(',');
const scenes = values.scenes.split(',');

const PARTS: Record<string, [title: string, run: () => Promise<void>]> = {
  cycles: ['Against Cycles, on one thread each', () => againstCycles(scenes)],
  room: ['A study lit through its window, against Cycles', roomAgainstCycles],
  race: ['Against other browser path tracers', () => race(peers, Number(values.samples))],
  noise: ["Error at 64 samples, as a multiple of Cycles'", noise],
  threads: ['Two threads against one', threadScaling],
  triangles: ['Ten times the triangles', triangleScaling],
  picture: ['The first picture in the page', firstPicture],
  orbit: ['Orbiting 100,000 triangles in the page, at 1280 x 720', orbit],
  denoise: ['How many times the denoiser cuts the error at 16 samples', denoising],
  dressing: ['A model with patterns, an image, a label and rounded edges', dressedAgainstBare],
  compile: ['Compiling the trace kernel', compileCost],
  import: ['Opening large models', largeImport],
  refine: ['Subdividing and displacing', refining],
  refusal: ['Refusing a model past the limit', refusal],
};

const USAGE = `Usage: npm run bench -- [PART...] [--peers NAME,...|none] [--samples N] [--scenes NAME,...]
Parts: ${Object.keys(PARTS).join(', ')} (all by default). --scenes applies to "cycles", the other options to "race".
Peers: ${PEERS.join(', ')} (the first two by default). They are installed into .cache/peers on first use.
The parts "cycles" and "room" need Blender 3.4 with NumPy; BLENDER may name the program.`;

const areAmong = (names: string[], known: string[]): boolean => names.every((name) => known.includes(name));
const understood =
  areAmong(positionals, Object.keys(PARTS)) &&
  areAmong(peers, PEERS) &&
  areAmong(scenes, SCENES) &&
  Number(values.samples) >= 2;
if (values.help || !understood) {
  console.log(USAGE);
  process.exit(understood ? 0 : 2);
}

console.log(`${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  const [title, run] = PARTS[name];
  heading(title);
  await run().catch((error: Error) => {
    console.log(`  This part failed: ${error.message}`);
    process.exitCode = 1;
  });
}
console.log(`\n${tally.met} targets met and ${tally.missed} missed, in ${Math.round(performance.now() / 1000)} s.`);
