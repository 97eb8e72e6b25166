// `raystep render`: a model or a saved scene to an image file or a video.
import { FORMAT_NAMES } from '../../formats/registry.ts';
import type { RenderOptions } from '../../node/options/options.ts';
import { optionsForEachView } from '../../node/pictures/all-views.ts';
import { renderPicture, type PictureResult } from '../../node/pictures/render-picture.ts';
import { asksForVideo, renderVideo, type VideoResult } from '../../node/video/render-video.ts';
import { defineCommand, oneFile, type Outcome } from '../command.ts';
import { RENDER_FLAGS, renderOptionsOf, type RenderValues } from '../flags/render-flags.ts';
import { terminalListener } from '../terminal/listener.ts';
import { counted, say } from '../terminal/messages.ts';
import { formatDuration } from '../terminal/progress-bar.ts';

const INTRODUCTION = `Usage: raystep render FILE --out IMAGE [options]

FILE is a model, a ZIP archive or a folder that holds one, or a .raystep scene.
Models: ${FORMAT_NAMES}.
A model is seen from its first camera, or else from above and to one side.
A scene keeps its own settings unless told otherwise.

Ctrl-C writes the picture so far. After that, or a kill, the same command
carries on from IMAGE.checkpoint.

A video is an MP4, a GIF or numbered images. It plays a clip, or else is a turntable.

Examples:
  raystep render chair.glb --out chair.png --floor shadow --denoise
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
  return asksForVideo(options)
    ? videoOutcome(await renderVideo(path, options, listener))
    : pictureOutcome(await renderPicture(path, options, listener));
}

async function renderAllViews(path: string, options: RenderOptions): Promise<Outcome> {
  const views = await optionsForEachView(path, options);
  const pictures: object[] = [];
  for (const each of views) {
    const { json, text } = await renderOne(path, each);
    pictures.push({ view: each.view, ...json });
    say(text);
    // A signal has asked for the picture so far, and for no more.
    if (process.exitCode) break;
  }
  return { json: { views: pictures }, text: `Rendered ${pictures.length} of ${counted(views.length, 'view')}.` };
}

function run(files: string[], values: RenderValues): Promise<Outcome> {
  const render = values.allViews ? renderAllViews : renderOne;
  return render(oneFile(files), renderOptionsOf(values));
}

export const command = defineCommand({ introduction: INTRODUCTION, flags: RENDER_FLAGS, run });
