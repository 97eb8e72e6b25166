// The timeline, and videos that the browser's own decoders play back.
import { readFile, writeFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import type { Bitmap } from '../../../src/scene/material.ts';
import { raystep } from '../../support/command.ts';
import { sliderGlb, sliderPlace } from '../../support/formats/animated.ts';
import { difference, type Studio } from '../../support/studio.ts';
import { expect, QUICK, test } from './fixtures.ts';

test.use(QUICK);

const SLIDER = { name: 'slider.glb', bytes: sliderGlb() };

async function openSlider(studio: Studio): Promise<void> {
  await studio.openFiles(SLIDER);
  await studio.set('Render', { Samples: 2, Denoise: false, Exposure: 0 });
  await studio.dismissNotices();
}

async function startVideo(studio: Studio, format: string, samples = 1): Promise<void> {
  await studio.dismissNotices();
  await studio.button('Export').click();
  for (const name of ['Video', 'Clip', format]) await studio.dialog.getByRole('radio', { name, exact: true }).check();
  for (const [name, value] of Object.entries({ Width: 128, Height: 64, 'Frames a second': 4, Samples: samples }))
    await studio.type(name, value, studio.dialog);
  await studio.button('Export', studio.dialog).click();
}

/** In a page of its own, since the app's policy lets no video play. */
async function mp4Frames(app: Page, file: Uint8Array, fps: number): Promise<Bitmap[]> {
  const page = await app.context().newPage();
  return page
    .evaluate(
      async ([bytes, rate]) => {
        const video = Object.assign(document.createElement('video'), {
          src: URL.createObjectURL(new Blob([bytes as BlobPart])),
        });
        const event = (name: string) =>
          new Promise((resolve, reject) =>
            Object.assign(video, { [name]: resolve, onerror: () => reject(new Error(video.error?.message)) }),
          );
        await event('onloadeddata');
        const { videoWidth: width, videoHeight: height } = video;
        const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
        const shownTime = (): number => {
          const frame = new VideoFrame(video);
          const seconds = frame.timestamp / 1e6;
          frame.close();
          return seconds;
        };
        const frames = [];
        // Early in each frame, since the browser seeks to the nearest.
        for (let time = 0.25 / rate; time < video.duration; time += 1 / rate) {
          video.currentTime = time;
          await event('onseeked');
          // That may come while the frame before is still the one that gets drawn.
          while (shownTime() <= time - 1 / rate) await new Promise((resolve) => setTimeout(resolve, 10));
          context.drawImage(video, 0, 0);
          frames.push({ width, height, data: new Uint8Array(context.getImageData(0, 0, width, height).data.buffer) });
        }
        return frames;
      },
      [new Uint8Array(file), fps] as const,
    )
    .finally(() => page.close());
}

function gifFrames(page: Page, file: Uint8Array): Promise<(Bitmap & { ms: number })[]> {
  return page.evaluate(async (data) => {
    const decoder = new ImageDecoder({ data, type: 'image/gif' });
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    const frames = [];
    for (let frameIndex = 0; frameIndex < decoder.tracks.selectedTrack!.frameCount; frameIndex++) {
      const { image } = await decoder.decode({ frameIndex });
      const { displayWidth: width, displayHeight: height } = image;
      const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
      context.drawImage(image, 0, 0);
      frames.push({
        width,
        height,
        data: new Uint8Array(context.getImageData(0, 0, width, height).data.buffer),
        ms: image.duration! / 1000,
      });
    }
    return frames;
  }, new Uint8Array(file));
}

test('a clip is scrubbed, played, undone and saved', async ({ studio, page }, info) => {
  const slider = page.getByRole('slider', { name: 'Time in the clip' });
  const shownPlace = async (): Promise<number> => sliderPlace(await studio.picture());
  await studio.waitForSamples();
  await expect(slider).toHaveCount(0);
  await openSlider(studio);
  await expect.poll(shownPlace).toBe(0);

  await slider.fill('100');
  await expect.poll(shownPlace).toBe(2);
  await studio.button('Play the clip').click();
  await expect.poll(async () => [2, NaN].includes(await shownPlace())).toBe(false);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(studio.button('Play the clip')).toBeVisible();
  await expect.poll(shownPlace).toBe(2);

  await page.getByRole('combobox', { name: 'Clip' }).selectOption('Back');
  await studio.type('Seconds', 0.5);
  await expect.poll(shownPlace).toBe(1);
  const [scene, out] = [info.outputPath('slider.raystep'), info.outputPath('slider.png')];
  await writeFile(scene, (await studio.downloadSceneFile()).bytes);
  await raystep(['render', scene, '--width', 64, '--out', out]);
  expect(sliderPlace(await studio.decode(await readFile(out)))).toBe(1);
});

test('a clip is exported as an MP4 and as numbered images, and the command makes the same MP4', async ({
  studio,
  page,
}, info) => {
  await openSlider(studio);
  await test.step('a cancelled export leaves nothing', async () => {
    await startVideo(studio, 'MP4', 60_000);
    await expect(page.getByText(/^Frame 1 of 4, about .* left$/)).toBeVisible();
    await studio.button('Cancel').click();
    await expect(studio.button('Pause')).toBeVisible();
    await expect(studio.notices).not.toContainText(/Exported|could not/);
  });

  const zip = await studio.download(() => startVideo(studio, 'Images'));
  const files = unzipSync(zip.bytes);
  expect(Object.keys(files)).toEqual([0, 1, 2, 3].map((frame) => `frame-000${frame}.png`));
  const images = await Promise.all(Object.values(files).map((bytes) => studio.decode(bytes)));
  expect(images.map(sliderPlace)).toEqual([0, 1, 2, 3]);

  const mp4 = await studio.download(() => startVideo(studio, 'MP4'));
  expect(mp4.name).toBe('slider.mp4');
  const [scene, out] = [info.outputPath('slider.raystep'), info.outputPath('slider.mp4')];
  await writeFile(scene, (await studio.downloadSceneFile()).bytes);
  // Three times round, which takes more than one group of frames.
  await raystep(['render', scene, '--width', 128, '--fps', 4, '--duration', 3, '--samples', 1, '--out', out]);
  for (const [file, count] of [
    [mp4.bytes, 4],
    [await readFile(out), 12],
  ] as const) {
    const frames = await mp4Frames(page, file, 4);
    expect(frames).toHaveLength(count);
    frames.forEach((frame, index) => expect(difference(frame, images[index % 4])).toBeLessThan(3));
  }
});

test('a browser with no video encoder makes a GIF, and says so first', async ({ studio, page }) => {
  await page.context().route(/\/video-[^/]*\.js$/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `delete globalThis.VideoEncoder;${await response.text()}` });
  });
  await openSlider(studio);
  const gif = await studio.download(async () => {
    await startVideo(studio, 'MP4');
    await expect(studio.notices).toContainText('Making a GIF instead');
  });
  expect(gif.name).toBe('slider.gif');
  expect((await gifFrames(page, gif.bytes)).map((frame) => [sliderPlace(frame), frame.ms])).toEqual(
    [0, 1, 2, 3].map((place) => [place, 250]),
  );
});
