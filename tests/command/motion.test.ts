import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { raystep, reference, runRaystep, scratchFolder, startRaystep } from '../support/command.ts';
import { sliderGlb, sliderPlace } from '../support/formats/animated.ts';
import { readImage, writeFiles } from './fixtures.ts';

const cwd = scratchFolder(afterAll);
writeFiles(cwd, { 'slider.glb': sliderGlb() });
const SLIDER = ['render', 'slider.glb', '--width', 32, '--samples', 2, '--threads', 1];
const bytesOf = (name: string): Buffer => readFileSync(join(cwd, name));
const filesLike = (pattern: RegExp): string[] =>
  readdirSync(cwd)
    .filter((name) => pattern.test(name))
    .sort();
const placeIn = async (name: string): Promise<number> => sliderPlace(await readImage(join(cwd, name)));

test('info lists the clips, and measures a pose', async () => {
  expect(await raystep(['info', 'slider.glb', '--clip', 1, '--time', 0.25], { cwd })).toMatchObject({
    clips: [
      { name: 'Slide', duration: 1 },
      { name: 'Back', duration: 0.75 },
    ],
    bounds: { min: [expect.closeTo(2), 0, 0], max: [expect.closeTo(3), 1, 0] },
  });
});

test.each([
  [[...SLIDER, '--clip', 'Walk', '--out', 'a.png'], 1, /no clip "Walk".*\n.*"Slide".*\n.*"Back"/],
  [['info', reference('cornell.glb'), '--time', 1], 1, /no clips/],
  [[...SLIDER, '--frames', '24-30', '--out', 'a.mp4'], 2, /frames are 0 to 23/],
  [[...SLIDER, '--fps', 60, '--out', 'a.gif'], 2, /at most 50/],
  [[...SLIDER, '--time-limit', 1, '--out', 'a.mp4'], 2, /--time-limit is for one picture/],
  [['merge', 'slider.glb', '--out', 'a.mp4'], 1, /slider.glb is not a frame/],
])('refuses %j before any work', async (args, code, message) => {
  expect(await runRaystep(args, { cwd })).toMatchObject({ code, stderr: expect.stringMatching(message) });
  expect(filesLike(/^a\./)).toEqual([]);
});

test('ranges of frames join into the video that one machine makes, and a gap is named', async () => {
  const video = [...SLIDER, '--fps', 4, '--denoise'];
  const render = (out: string, ...more: string[]) => raystep([...video, '--out', out, ...more], { cwd });
  await Promise.all([render('f-##.png', '--frames', '0-1'), render('f-##.png', '--frames', '2-99')]);
  const frames = filesLike(/^f-/);
  expect(frames).toEqual(['f-00.png', 'f-01.png', 'f-02.png', 'f-03.png']);
  expect(await Promise.all(frames.map(placeIn))).toEqual([0, 1, 2, 3]);

  await raystep(['merge', ...frames.toReversed(), '--fps', 4, '--out', 'joined.gif'], { cwd });
  expect(await render('whole.gif')).toMatchObject({ frames: 4, width: 32, height: 16 });
  expect(bytesOf('joined.gif').equals(bytesOf('whole.gif'))).toBe(true);

  rmSync(join(cwd, 'f-01.png'));
  expect(await raystep(['merge', ...filesLike(/^f-/), '--out', 'gap.mp4'], { cwd })).toMatchObject({
    frames: 3,
    warnings: ['Frame 1 is missing.'],
  });
  expect(await raystep(['merge', 'gap.mp4', 'gap.mp4', '--out', 'twice.mp4'], { cwd })).toMatchObject({
    frames: 6,
    fps: 24,
  });
});

test('a killed video carries on, and ends as if it had never stopped', async () => {
  const args = [...SLIDER, '--turntable', '--clip', 'Slide', '--duration', 4, '--out'];
  const { child, exit } = startRaystep([...args, 'killed.gif'], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  await expect
    .poll(() => existsSync(join(cwd, 'killed.gif.checkpoint/000003.png')), { timeout: 120_000, interval: 5 })
    .toBe(true);
  child.kill('SIGKILL');
  await exit;

  expect((await raystep([...args, 'killed.gif'], { cwd })).resumedFrames).toBeGreaterThan(2);
  await raystep([...args, 'unbroken.gif'], { cwd });
  expect(bytesOf('killed.gif').equals(bytesOf('unbroken.gif'))).toBe(true);
  expect(filesLike(/^killed/)).toEqual(['killed.gif']);
});

test('a browser renders one frame after another', async () => {
  await raystep([...SLIDER, '--backend', 'webgl2', '--clip', 'Back', '--fps', 4, '--out', 'g-%d.png'], { cwd });
  expect(await Promise.all(filesLike(/^g-/).map(placeIn))).toEqual([3, 2, 1]);
});
