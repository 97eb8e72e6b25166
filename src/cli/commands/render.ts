// `raystep render`: a model or a saved scene to an image file or a video.
import { FORMAT_NAMES } from '../../formats/registry.ts';
import type { RenderOptions } from '../../node/options/options.ts';
import { optionsForEach, type Series } from '../../node/pictures/all-views.ts';
import {
  makeFolderOf,
  namesEachFile,
  outputsFor,
  renderFiles,
  type FileOutcome,
} from '../../node/pictures/many-files.ts';
import { renderPicture, type PictureResult } from '../../node/pictures/render-picture.ts';
import { asksForVideo, renderVideo, type VideoResult } from '../../node/video/render-video.ts';
import { defineCommand, oneFile, type Outcome } from '../command.ts';
import { RENDER_FLAGS, renderOptionsOf, type RenderValues } from '../flags/render-flags.ts';
import { terminalListener } from '../terminal/listener.ts';
import { counted, say } from '../terminal/messages.ts';
import { formatDuration } from '../terminal/progress-bar.ts';
import { UsageError } from '../../node/errors.ts';

const INTRODUCTION = `Usage: raystep render FILE --out IMAGE [options]
       raystep render FILE... --out FOLDER/{name}.png [options]

FILE is a model, a ZIP archive or a folder that holds one, or a .raystep scene.
Models: ${FORMAT_NAMES}.
A model is seen from its first camera, or else from above and to one side.
A scene keeps its own settings unless told otherwise.

Ctrl-C writes the picture so far. After that, or a kill, the same command
carries on from IMAGE.checkpoint.

A video is an MP4, a GIF or numbered images. It plays a clip, or else is a turntable.

Examples:
  raystep render chair.glb --out chair.png --floor shadow --denoise
  raystep render pump.step --out pump.png --material '*=Blasted aluminium' --round-edges 0.5
  raystep render *.glb --out shop/{name}.webp --angle 30,20 --no-lights --background white
  raystep render chair.glb --out chair.mp4 --turntable --denoise
  raystep render robot.glb --out walk-####.png --clip Walk --frames 0-23`;

const STOP_REASONS = { samples: '', noise: ', clean enough', time: ', time limit reached', cancel: ', interrupted' };

function pictureOutcome(picture: PictureResult): Outcome {
  const { out, width, height, samples, backend, setupMs, renderMs, stoppedBy } = picture;
  const effort = `${counted(samples, 'sample')} on ${backend} in ${formatDuration(setupMs + renderMs)}`;
  return { json: picture, text: `Wrote ${out}: ${width}x${height}, ${effort}${STOP_REASONS[stoppedBy]}.` };
}

function videoOutcome({ written, ...video }: VideoResult): Outcome {
  const { width, height, frames, samples, backend, renderMs } = video;
  const files = [...new Set([written[0], written.at(-1)])].join(' to ');
  const effort = `${counted(frames, 'frame')} of ${counted(samples, 'sample')} on ${backend} in ${formatDuration(renderMs)}`;
  return { json: video, text: `Wrote ${files}: ${width}x${height}, ${effort}.` };
}

async function renderOne(path: string, options: RenderOptions): Promise<Outcome> {
  const listener = terminalListener();
  if (options.out?.toLowerCase().endsWith('.raystep')) {
    const saved = await (await import('../../node/opening/save-scene.ts')).saveScene(path, options.out, options);
    for (const warning of saved.warnings) listener.onWarning(warning);
    return { json: saved, text: `Wrote ${saved.out}.` };
  }
  if (options.saveColorway !== undefined) throw new UsageError('--save-colorway goes with --out SCENE.raystep.');
  return asksForVideo(options)
    ? videoOutcome(await renderVideo(path, options, listener))
    : pictureOutcome(await renderPicture(path, options, listener));
}

async function renderEach(series: readonly Series[], path: string, options: RenderOptions): Promise<Outcome> {
  const views = await optionsForEach(series, path, options);
  const pictures: object[] = [];
  for (const each of views) {
    const { json, text } = await renderOne(path, each);
    pictures.push({ view: each.view, colorway: each.colorway, ...json });
    say(text);
    // A signal has asked for the picture so far, and for no more.
    if (process.exitCode) break;
  }
  return {
    json: { views: pictures },
    text: `Rendered ${pictures.length} of ${counted(views.length, series.includes('colorway') ? 'picture' : 'view')}.`,
  };
}

async function renderCatalog(files: readonly string[], options: RenderOptions): Promise<Outcome> {
  const outcomes: FileOutcome[] = [];
  await renderFiles(files, options, terminalListener, (outcome) => {
    outcomes.push(outcome);
    say('error' in outcome ? `Failed: ${outcome.error}` : pictureOutcome(outcome).text);
    // A signal has asked for the picture so far, and for no more.
    return !process.exitCode;
  });
  const failed = outcomes.filter((outcome) => 'error' in outcome);
  const pictures = outcomes.filter((outcome) => !('error' in outcome));
  if (failed.length > 0) process.exitCode ||= 1;
  const failures = failed.length > 0 ? ` Failed: ${failed.map(({ file }) => file).join(', ')}.` : '';
  return {
    json: { pictures, failed },
    text: `Rendered ${pictures.length} of ${counted(files.length, 'file')}.${failures}`,
  };
}

async function run(files: string[], values: RenderValues): Promise<Outcome> {
  const series = (['colorway', 'view'] as const).filter((kind) =>
    kind === 'view' ? values.allViews : values.allColorways,
  );
  let options = renderOptionsOf(values);
  const isOnePicture = series.length === 0 && !asksForVideo(options) && !/\.raystep$/i.test(options.out ?? '');
  if (files.length > 0 && isOnePicture && namesEachFile(options)) return renderCatalog(files, options);
  if (files.length > 1 && isOnePicture)
    throw new UsageError(
      `Name one file, not ${files.length} (${files.join(', ')}), or give --out a name for each, as in pictures/{name}.png. A model's side files are found for it.`,
    );
  const path = oneFile(files);
  if (options.out !== undefined && namesEachFile(options)) {
    const [out] = outputsFor(files, options.out);
    await makeFolderOf(out);
    options = { ...options, out };
  }
  return series.length > 0 ? renderEach(series, path, options) : renderOne(path, options);
}

export const command = defineCommand({ introduction: INTRODUCTION, flags: RENDER_FLAGS, run });
