// How time and memory grow with threads, triangles and instances.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS } from '../../src/formats/reading/limits.ts';
import { COMMAND, start, succeed } from '../support/command.ts';
import { knotStl } from './knot-stl.ts';
import { caseNamed, flags, PICTURE, renderCase, SCRATCH, type Timing } from './renders.ts';
import { figure, rounded, target } from './report.ts';
import { scatterGlb } from './scatter-glb.ts';
import { inTurns, median, medianTarget } from './turns.ts';

/** Loaded into the command, to learn the most memory that it ever held. */
const PEAK_REPORTER =
  'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))';

type Options = Parameters<typeof flags>[0];

async function renderModel(
  name: string,
  bytes: Uint8Array,
  options: Options,
): Promise<Timing & { peakMegabytes: number }> {
  const file = join(SCRATCH, name);
  writeFileSync(file, bytes);
  const args = [
    '--import',
    PEAK_REPORTER,
    COMMAND,
    'render',
    file,
    ...flags({ out: PICTURE, floor: 'solid', json: true, ...options }),
  ];
  const running = start(process.execPath, args);
  const timing: Timing = JSON.parse(await succeed(running));
  return { ...timing, peakMegabytes: Number(/peak (\d+)\s*$/.exec(running.printed.stderr)?.[1]) / 1000 };
}

/** Prints two speeds, and returns the first over the second for each turn. */
async function speedRatios(...sides: [label: string, pathsPerSecond: () => Promise<number>][]): Promise<number[]> {
  const pairs = await inTurns(async () => [await sides[0][1](), await sides[1][1]()]);
  sides.forEach(([label], side) =>
    figure(label, `${rounded(median(pairs.map((pair) => pair[side])) / 1000)}k paths/s`),
  );
  return pairs.map(([first, second]) => first / second);
}

export async function threadScaling(): Promise<void> {
  const speedOn = async (threads: number): Promise<number> =>
    (await renderCase(caseNamed('sun-knot'), { threads, samples: 512, bounces: 7 })).pathsPerSecond;
  const ratios = await speedRatios(
    ['sun-knot, webasm, two threads', () => speedOn(2)],
    ['sun-knot, webasm, one thread', () => speedOn(1)],
  );
  medianTarget('Paths a second, two threads / one', ratios, 'at least', 1.7);
}

export async function triangleScaling(): Promise<void> {
  const options = { width: 256, height: 192, samples: 64, bounces: 7 };
  const paths = options.width * options.height * (options.samples - 1);
  const speedIn = async (triangles: number): Promise<number> =>
    (1000 * paths) / (await renderModel('knot.stl', knotStl(triangles), options)).renderMs;
  const ratios = await speedRatios(
    ['A knot of 100,000 triangles, webasm', () => speedIn(100_000)],
    ['A knot of 1,000,000 triangles, webasm', () => speedIn(1_000_000)],
  );
  medianTarget('Time a path, large / small', ratios, 'at most', 1.6);
}

export async function open(
  label: string,
  name: string,
  bytes: Uint8Array,
  options: Options = {},
): ReturnType<typeof renderModel> {
  const result = await renderModel(name, bytes, { width: 64, height: 48, samples: 1, ...options });
  figure(label, `first sample ${rounded(result.setupMs / 1000)} s, peak memory ${rounded(result.peakMegabytes)} MB`);
  return result;
}

export async function largeImport(): Promise<void> {
  const small = await open('200,000 triangles', 'knot.stl', knotStl(200_000));
  const large = await open('2,000,000 triangles', 'knot.stl', knotStl(2_000_000));
  target('Load time, large / small', large.setupMs / small.setupMs, 'at most', 13);
  target('Peak memory', large.peakMegabytes, 'at most', 1000, ' MB');

  const million = await open('1,000,000 instances', 'field.glb', scatterGlb(1_000_000));
  target('Load time, instances / 2,000,000 triangles', million.setupMs / large.setupMs, 'at most', 3);
  target('Peak memory', million.peakMegabytes, 'at most', 1000, ' MB');
  // The part fails if this is refused.
  await open(`${rounded(LIMITS.instances)} instances, the limit`, 'field.glb', scatterGlb(LIMITS.instances));
}
