// How time and memory grow with threads and with triangles.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND, start, succeed } from '../support/command.ts';
import { knotStl } from './knot-stl.ts';
import { caseNamed, flags, PICTURE, renderCase, SCRATCH, type Timing } from './renders.ts';
import { figure, rounded, target } from './report.ts';

/** Loaded into the command, to learn the most memory that it ever held. */
const PEAK_REPORTER = 'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))';

async function renderKnot(triangles: number, options: Parameters<typeof flags>[0]): Promise<Timing & { peakMegabytes: number }> {
  const file = join(SCRATCH, 'knot.stl');
  writeFileSync(file, knotStl(triangles));
  const args = ['--import', PEAK_REPORTER, COMMAND, 'render', file, ...flags({ out: PICTURE, floor: 'solid', json: true, ...options })];
  const running = start(process.execPath, args);
  const timing: Timing = JSON.parse(await succeed(running));
  return { ...timing, peakMegabytes: Number(/peak (\d+)\s*$/.exec(running.printed.stderr)?.[1]) / 1000 };
}

export async function threadScaling(): Promise<void> {
  const speeds: number[] = [];
  for (const threads of [1, 2]) {
    const { pathsPerSecond } = await renderCase(caseNamed('sun-knot'), { threads, samples: 512, bounces: 7 });
    figure(`sun-knot, webasm, ${threads === 1 ? 'one thread' : 'two threads'}`, `${rounded(pathsPerSecond / 1000)}k paths/s`);
    speeds.push(pathsPerSecond);
  }
  target('Paths a second, two threads / one', speeds[1] / speeds[0], 'at least', 1.7);
}

export async function triangleScaling(): Promise<void> {
  const options = { width: 256, height: 192, samples: 64, bounces: 7 };
  const times: number[] = [];
  for (const triangles of [100_000, 1_000_000]) {
    const { renderMs } = await renderKnot(triangles, options);
    const paths = options.width * options.height * (options.samples - 1);
    figure(`A knot of ${rounded(triangles)} triangles, webasm`, `${rounded(paths / renderMs)}k paths/s`);
    times.push(renderMs);
  }
  target('Time a path, large / small', times[1] / times[0], 'at most', 1.6);
}

export async function largeImport(): Promise<void> {
  const results = [];
  for (const triangles of [200_000, 2_000_000]) {
    const result = await renderKnot(triangles, { width: 64, height: 48, samples: 1 });
    figure(`${rounded(triangles)} triangles`, `first sample ${rounded(result.setupMs / 1000)} s, peak memory ${rounded(result.peakMegabytes)} MB`);
    results.push(result);
  }
  target('Load time, large / small', results[1].setupMs / results[0].setupMs, 'at most', 13);
  target('Peak memory', results[1].peakMegabytes, 'at most', 1000, ' MB');
}
