import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { COMMAND, reference, runRaystep, scratchFolder, start, succeed } from '../support/command.ts';
import { CORNELL, writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
const FILES = {
  'cut.glb': readFileSync(reference('cornell.glb')).subarray(0, 900),
  'notes.txt': 'hello',
  'cut.raystep': 'PK',
  'taken.png/inside': '',
};
beforeAll(() => writeFiles(cwd, FILES));

async function expectRefusal(args: (string | number)[], code: number, cause: string, env = process.env): Promise<void> {
  const exit = await runRaystep(args, { cwd, env });
  expect(exit).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(cause) });
  expect(exit.stderr.trim().split('\n')).toHaveLength(1);
  expect(readdirSync(cwd)).toHaveLength(Object.keys(FILES).length);
}

test.each([
  [[], 'Name a command'],
  [['paint'], 'no command "paint"'],
  [['render', '--out', 'a.png'], 'Name the file'],
  [CORNELL, '--out picture.png'],
  [[...CORNELL, '--out', 'a.tiff'], '.png, .jpg, .webp, .exr, .pfm, .part, .mp4 or .gif'],
  [[...CORNELL, '--out', '--denoise'], '--out takes a value'],
  [[...CORNELL, '--out', 'a.png', '--sample', 4], 'no option --sample'],
  [[...CORNELL, '--out', 'a.png', '--samples', '1.5'], '--samples takes a whole number'],
  [[...CORNELL, '--out', 'a.png', '--width', 0], '--width takes a whole number from 1 to 8192'],
  [[...CORNELL, '--out', 'a.png', '--eye', '1,,2'], 'three numbers'],
  [[...CORNELL, '--out', 'a.png', '--backend', 'cuda'], 'one of webgpu, webgl2, webasm, cpu'],
  [[...CORNELL, '--out', 'a.png', '--denoise=no'], '--denoise takes no value'],
  [['render', reference('cornell.glb'), '--out', 'a.png', '--height', 8000], '--width'],
  [['merge', '--out', 'a.png'], 'Name the parts'],
])('bad usage exits with 2 and says $1', (args, cause) => expectRefusal(args, 2, cause));

test.each([
  [['info', 'gone.glb'], 'gone.glb: no such file'],
  [['info', 'notes.txt'], 'notes.txt: this is not'],
  [['info', 'cut.raystep'], 'cut.raystep: '],
  [['render', 'cut.glb', '--out', 'a.png'], 'cut.glb: '],
  [['render', reference('furnace.hdr'), '--out', 'a.png'], 'is a panorama'],
  [[...CORNELL, '--out', 'a.png', '--env', 'stdio'], 'neither a file nor one of none, product'],
  [[...CORNELL, '--samples', 1e7, '--out', 'nowhere/a.png'], 'its folder does not exist'],
  [[...CORNELL, '--samples', 1e7, '--out', 'taken.png'], 'it is a folder'],
  [['merge', 'notes.txt', '--out', 'a.png'], 'notes.txt is not a part'],
])('bad input exits with 1 and says $1', (args, cause) => expectRefusal(args, 1, cause));

test('a GPU back end without a browser says what to do', () =>
  expectRefusal([...CORNELL, '--out', 'a.png', '--backend', 'webgpu'], 1, 'RAYSTEP_BROWSER', {
    ...process.env,
    RAYSTEP_BROWSER: 'no-such-browser',
  }));

test('with --json a failure is one JSON object too', async () => {
  expect(JSON.parse((await runRaystep(['info', 'gone.glb', '--json'], { cwd })).stdout)).toEqual({
    error: expect.stringContaining('gone.glb'),
  });
});

test.each(['serve', 'render', 'merge', 'info'])('%s has help, and the manual has all its options', async (name) => {
  const { code, stdout } = await runRaystep([name, '--help']);
  expect(code).toBe(0);
  expect(stdout).toContain(`Usage: raystep ${name}`);
  const manual = readFileSync(new URL('../../docs/command-and-library.md', import.meta.url), 'utf8');
  expect([...stdout.matchAll(/--[a-z-]+/g)].flat().filter((option) => !manual.includes(option))).toEqual([]);
});

test('the built command runs as a program, as npx runs it in a clone', async () => {
  expect(await succeed(start(COMMAND, ['--help']))).toContain('raystep render');
});
