// Asks what an exported video shows, and for its format, size, length and quality.
import { signal } from '@preact/signals';
import { Download } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { LONGEST_MP4_SIDE, MOST_GIF_FPS } from '../../formats/video/video.ts';
import { evenSize } from '../../formats/video/yuv.ts';
import type { VideoFormat } from '../../render/live/page/video-export.ts';
import type { SceneDocument } from '../../scene/document.ts';
import { changePose } from '../../scene/motion/change-pose.ts';
import {
  DAY_SECONDS,
  DEFAULT_FPS,
  frameCount,
  LEG_SECONDS,
  MOST_FPS,
  MOST_FRAMES,
  usualSeconds,
} from '../../scene/motion/video-frames.ts';
import { changeOutput } from '../camera/frame-field.tsx';
import { Button } from '../controls/button.tsx';
import { Row, SegmentedField, Switch } from '../controls/fields.tsx';
import { NumberInput, Slider } from '../controls/number-fields.tsx';
import { formatCount, formatDuration } from '../controls/number-text.ts';
import { allAnimated, animated, type Animated } from '../motion/animated.ts';
import { closeDialog } from '../state/layout.ts';
import { MOST_SAMPLES, scene, settings } from '../state/scene.ts';
import { overridden, sizeFrom } from './export-job.ts';
import { ExportRemarks, secondsFor } from './export-remarks.tsx';
import { startVideoExport } from './exporting-video.ts';
import { exporting } from './exporting.ts';
import { FramePreview, SizeFields, sizeFor, viewAspect } from './size-fields.tsx';

const LONG_SIDES = { Tiny: 480, Small: 960, HD: 1920, '4K': 3840 };
const USUAL_SAMPLES = 32;
const MOVES = { turntable: 'Turntable', clip: 'Clip', both: 'Both', path: 'Views', day: 'Day' };
const MOVE_HINTS: Partial<Record<keyof typeof MOVES, string>> = {
  path: 'The camera goes through the saved views, in their order.',
  day: 'The sun goes from sunrise to sunset.',
};
const FORMAT_HINTS = {
  mp4: 'Plays nearly everywhere. No transparency.',
  gif: 'Loops by itself, in 256 colours. Best kept small.',
  images: 'Numbered PNGs in a ZIP archive, for a video editor.',
};

/** Kept from one export to the next. */
const format = signal<VideoFormat>('mp4');
const longSide = signal(LONG_SIDES.Small);
const chosenFps = signal(DEFAULT_FPS);

/** The timeline's model, and any other that is posed, each with its clip. */
function players(): (Animated & { readonly clip: number })[] {
  const posed = allAnimated.value.filter((each) => each.object.pose || each === animated.value);
  return posed
    .map((each) => ({ ...each, clip: each.object.pose?.clip ?? 0 }))
    .filter(({ clips, clip }) => clips[clip]?.duration > 0);
}

const rewound = (document: SceneDocument): SceneDocument =>
  players().reduce(
    (earlier, { object, info, clip }) => changePose(object.id, { clip, time: 0 }, info)(earlier),
    document,
  );

export function VideoFields(): VNode {
  const clipSeconds = Math.max(0, ...players().map(({ clips, clip }) => clips[clip].duration));
  const [moves, setMoves] = useState<keyof typeof MOVES>(
    clipSeconds > 0 && animated.value?.object.pose ? 'clip' : 'turntable',
  );
  const [chosenSeconds, setSeconds] = useState<number>();
  const [samples, setSamples] = useState(Math.min(settings.sampling.value.samples, USUAL_SAMPLES));
  const [denoise, setDenoise] = useState(true);
  const [cutOut, setCutOut] = useState(false);

  const {
    views = [],
    environment: { source: sky },
  } = scene.value;
  const possible = {
    turntable: true,
    clip: clipSeconds > 0,
    both: clipSeconds > 0,
    path: views.length > 1,
    day: sky.kind === 'sky' && sky.place,
  };
  const offered = Object.entries(MOVES).filter(([name]) => possible[name as keyof typeof MOVES]);
  const [turntable, plays] = [moves === 'turntable' || moves === 'both', moves === 'clip' || moves === 'both'];
  const [cameraPath, day] = [moves === 'path', moves === 'day'];
  const ownSeconds = cameraPath ? LEG_SECONDS * (views.length - 1) : day ? DAY_SECONDS : undefined;
  const mostFps = format.value === 'gif' ? MOST_GIF_FPS : MOST_FPS;
  const fps = Math.min(chosenFps.value, mostFps);
  const seconds = Math.min(
    chosenSeconds ?? ownSeconds ?? usualSeconds(plays ? clipSeconds : 0, turntable),
    MOST_FRAMES / fps,
  );
  const plan = { frames: frameCount(seconds, fps), fps, turntable, plays, cameraPath, day };
  const wanted = sizeFrom(scene.value, sizeFor(viewAspect(), longSide.value));
  const size = format.value === 'mp4' ? evenSize(wanted) : wanted;
  const clearAlready = settings.background.value.kind === 'transparent';
  const transparent = (cutOut || clearAlready) && format.value !== 'mp4';
  const wait = secondsFor(size, samples, plan.frames);

  function start(): void {
    const document = overridden(plays ? rewound(scene.value) : scene.value, { samples, denoise, transparent });
    closeDialog();
    startVideoExport({ document, plan, format: format.value, ...size });
  }

  return (
    <>
      <FramePreview size={size} />
      <div class="stack">
        {offered.length > 1 && (
          <SegmentedField
            label="Motion"
            value={moves}
            options={Object.fromEntries(offered) as typeof MOVES}
            onChange={setMoves}
          />
        )}
        {MOVE_HINTS[moves] && <p class="hint under-field">{MOVE_HINTS[moves]}</p>}
        <SegmentedField
          label="Format"
          value={format.value}
          options={{ mp4: 'MP4', gif: 'GIF', images: 'Images' }}
          onChange={(next) => (format.value = next)}
        />
        <p class="hint under-field">{FORMAT_HINTS[format.value]}</p>
        <SizeFields
          size={wanted}
          longSides={LONG_SIDES}
          longestSide={LONGEST_MP4_SIDE}
          onChange={(side, aspect) => {
            longSide.value = side;
            if (aspect) changeOutput('Frame', { aspect });
          }}
        />
        <Row label={moves === 'turntable' ? 'One turn' : 'Length'}>
          <NumberInput
            label="Length"
            value={seconds}
            min={0.01}
            step={1}
            digits={3}
            unit="seconds"
            onChange={setSeconds}
          />
          <NumberInput
            label="Frames a second"
            value={fps}
            min={1}
            max={mostFps}
            step={1}
            unit="fps"
            onChange={(next) => (chosenFps.value = next)}
          />
        </Row>
        <Slider
          label="Samples"
          value={samples}
          range={[1, 1024]}
          max={MOST_SAMPLES}
          curve={3}
          whole
          onChange={setSamples}
        />
        <Switch label="Denoise" value={denoise} onChange={setDenoise} />
        {format.value !== 'mp4' && !clearAlready && (
          <Switch label="Transparent background" value={cutOut} onChange={setCutOut} />
        )}
        <ExportRemarks transparent={transparent} />
      </div>
      <div class="cluster dialog-foot">
        <p class="hint grow">
          {exporting.value
            ? 'Another export is still running.'
            : `${formatCount(plan.frames, 'frame')}${wait > 0 ? `, about ${formatDuration(wait)}` : ''}`}
        </p>
        <Button label="Export" icon={Download} look="primary" disabled={exporting.value} onClick={start} />
      </div>
    </>
  );
}
