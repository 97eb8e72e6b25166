// Asks for the format, size and quality of an exported picture or video.
import { signal } from '@preact/signals';
import { Download } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PictureFormat } from '../../render/live/page/live-view.ts';
import { LONGEST_SIDE } from '../../render/stills/limits.ts';
import { changeOutput } from '../camera/frame-field.tsx';
import { Button } from '../controls/button.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { Segmented, SegmentedField, Switch } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { formatDuration } from '../controls/number-text.ts';
import { droppedSet } from '../files/dropped-set.ts';
import { stageSize } from '../stage/stage-view.ts';
import { closeDialog } from '../state/layout.ts';
import { MOST_SAMPLES, scene, settings } from '../state/scene.ts';
import './export.css';
import { jobOf, sizeFrom, subjectsOf } from './export-job.ts';
import { ExportRemarks, secondsFor } from './export-remarks.tsx';
import { exportCatalog } from './exporting-catalog.ts';
import { exportPictures } from './exporting-pictures.ts';
import { exporting } from './exporting.ts';
import { PassFields, passesFor } from './pass-fields.tsx';
import { FramePreview, SizeFields, sizeFor, viewAspect } from './size-fields.tsx';
import { VideoFields } from './video-fields.tsx';

const QUICK_SAMPLES = 16;
const LONG_WAIT_S = 30;
const LONG_SIDES = { Small: 960, HD: 1920, '4K': 3840, '8K': 7680 };
const FORMAT_HINTS = {
  png: 'Lossless, and can be transparent.',
  jpeg: 'A small file, with no transparency.',
  webp: 'A small file that can be transparent.',
  exr: 'Linear light, without exposure or tone map.',
};

/** Kept from one export to the next. */
const kind = signal<'picture' | 'video'>('picture');
const format = signal<PictureFormat>('png');

function PictureFields(): VNode {
  const { views = [], colorways = [], output = {} } = scene.value;
  const samples = output.samples ?? settings.sampling.value.samples;
  const setSamples = (next: number): void => changeOutput('Export samples', { samples: next });
  const [denoise, setDenoise] = useState(settings.display.value.denoise);
  const [cutOut, setCutOut] = useState(false);
  const clearAlready = settings.background.value.kind === 'transparent';
  const [allViews, setAllViews] = useState(false);
  const [allColorways, setAllColorways] = useState(false);
  const subjects = subjectsOf(scene.value, allViews, allColorways);
  const [allFiles, setAllFiles] = useState(false);
  const files = droppedSet.value;
  const count = allFiles && files ? files.entries.length : subjects.length;
  const onScreen = Math.round(Math.max(stageSize.value.width, stageSize.value.height) * devicePixelRatio);
  const wanted = sizeFor(viewAspect(), output.longSide ?? onScreen);
  const size = allViews ? wanted : sizeFrom(scene.value, wanted);
  const transparent = (cutOut || clearAlready) && format.value !== 'jpeg';
  const { timeLimit } = settings.sampling.value;
  const seconds = secondsFor(size, samples, count, timeLimit);
  const estimate = seconds > 0 ? `About ${formatDuration(seconds)}` : '';

  function hurry(): void {
    setSamples(QUICK_SAMPLES);
    setDenoise(true);
  }

  function start(): void {
    closeDialog();
    const document = scene.value;
    const choices = {
      format: format.value,
      ...size,
      samples,
      denoise,
      transparent,
      ...passesFor(output, format.value),
    };
    if (allFiles && files) return exportCatalog(files, document, choices);
    exportPictures(jobOf(document.name, subjects, choices, allViews || allColorways));
  }

  return (
    <>
      <FramePreview size={size} />
      <div class="stack">
        <SegmentedField
          label="Format"
          value={format.value}
          options={{ png: 'PNG', jpeg: 'JPEG', webp: 'WebP', exr: 'EXR' }}
          onChange={(next) => (format.value = next)}
        />
        <p class="hint under-field">{FORMAT_HINTS[format.value]}</p>
        <PassFields output={output} format={format.value} onLayered={() => (format.value = 'exr')} />
        <SizeFields
          size={size}
          longSides={LONG_SIDES}
          longestSide={LONGEST_SIDE}
          onChange={(longSide, aspect) => changeOutput('Export size', { longSide, ...(aspect && { aspect }) })}
        />
        <Slider
          label="Samples"
          value={samples}
          range={[1, 4096]}
          max={MOST_SAMPLES}
          curve={3}
          whole
          onChange={setSamples}
        />
        <Switch label="Denoise" value={denoise} onChange={setDenoise} />
        {format.value !== 'jpeg' && !clearAlready && (
          <Switch label="Transparent background" value={cutOut} onChange={setCutOut} />
        )}
        {files && (
          <Switch
            label={`All ${files.entries.length} files that were opened, alike, in a ZIP file`}
            value={allFiles}
            onChange={setAllFiles}
          />
        )}
        {views.length > 0 && !allFiles && (
          <Switch label={`All saved views (${views.length}), in a ZIP file`} value={allViews} onChange={setAllViews} />
        )}
        {colorways.length > 0 && !allFiles && (
          <Switch
            label={`All colourways (${colorways.length}), in a ZIP file`}
            value={allColorways}
            onChange={setAllColorways}
          />
        )}
        <ExportRemarks transparent={transparent} timeLimit={timeLimit} />
      </div>
      <div class="cluster dialog-foot">
        <p class="hint grow">{exporting.value ? 'Another export is still running.' : estimate}</p>
        {seconds > LONG_WAIT_S && samples > QUICK_SAMPLES && (
          <Button label="Make it quicker" title={`${QUICK_SAMPLES} samples, denoised`} onClick={hurry} />
        )}
        <Button label="Export" icon={Download} look="primary" disabled={exporting.value} onClick={start} />
      </div>
    </>
  );
}

export function ExportDialog(): VNode {
  return (
    <Dialog title={`Export ${kind.value}`}>
      <div class="cluster">
        <Segmented
          label="What to export"
          value={kind.value}
          options={{ picture: 'Picture', video: 'Video' }}
          onChange={(next) => (kind.value = next)}
        />
      </div>
      {kind.value === 'picture' ? <PictureFields /> : <VideoFields />}
    </Dialog>
  );
}
