// Asks for the format, size and quality of an exported picture.
import { signal } from '@preact/signals';
import { Download } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { clamp } from '../../math/scalar.ts';
import type { Size } from '../../math/size.ts';
import type { ExportRequest } from '../../render/live-view.ts';
import { LONGEST_SIDE } from '../../render/stills/limits.ts';
import { Button } from '../controls/button.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { Row, SegmentedField, Switch } from '../controls/fields.tsx';
import { NumberInput, Slider } from '../controls/number-fields.tsx';
import { formatDuration } from '../controls/number-text.ts';
import { useBlobUrl } from '../controls/use-blob-url.ts';
import { stageAspect, stageSize } from '../stage/stage-view.ts';
import { closeDialog } from '../state/layout.ts';
import { liveView, status } from '../state/renderer.ts';
import { MOST_SAMPLES, settings } from '../state/scene.ts';
import './export.css';
import { exportImage, exporting } from './exporting.ts';

const PREVIEW_SIZE = 520;
const QUICK_SAMPLES = 16;
const LONG_WAIT_S = 30;
const SHAPES = { View: () => stageAspect.peek(), '16:9': () => 16 / 9, '3:2': () => 3 / 2, '1:1': () => 1, '4:5': () => 4 / 5 };
const LONG_SIDES = { Small: 960, HD: 1920, '4K': 3840, '8K': 7680 };
const FORMAT_HINTS = {
  png: 'Lossless, and can be transparent.',
  jpeg: 'A small file, with no transparency.',
  exr: 'Linear light, without exposure or tone map.',
};

/** Kept from one export to the next. */
const format = signal<ExportRequest['format']>('png');
const chosenSize = signal<Size>();

function sizeFor(aspect: number, longSide: number): Size {
  const side = (share: number): number => clamp(Math.round(longSide * Math.min(share, 1)), 1, LONGEST_SIDE);
  return { width: side(aspect), height: side(1 / aspect) };
}

const captions = (table: object): Record<string, string> => Object.fromEntries(Object.keys(table).map((key) => [key, key]));

function SizeFields({ size }: { readonly size: Size }): VNode {
  const { width, height } = size;
  const longSide = Math.max(width, height);
  const choose = (next: Size): void => void (chosenSize.value = next);
  const fits = (other: Size): boolean => Math.abs(other.width - width) + Math.abs(other.height - height) <= 1;
  const shape = Object.entries(SHAPES).find(([, aspect]) => fits(sizeFor(aspect(), longSide)));
  const aspect = shape?.[1]() ?? width / height;
  return (
    <>
      <SegmentedField
        label="Shape"
        value={shape?.[0] ?? ''}
        options={captions(SHAPES)}
        onChange={(key) => choose(sizeFor(SHAPES[key as keyof typeof SHAPES](), longSide))}
      />
      <SegmentedField
        label="Size"
        value={Object.entries(LONG_SIDES).find(([, side]) => side === longSide)?.[0] ?? ''}
        options={captions(LONG_SIDES)}
        onChange={(key) => choose(sizeFor(aspect, LONG_SIDES[key as keyof typeof LONG_SIDES]))}
      />
      <Row label="Pixels">
        <NumberInput
          label="Width"
          value={width}
          min={1}
          max={LONGEST_SIDE}
          whole
          unit="wide"
          onChange={(next) => choose({ height, width: next })}
        />
        <NumberInput
          label="Height"
          value={height}
          min={1}
          max={LONGEST_SIDE}
          whole
          unit="high"
          onChange={(next) => choose({ width, height: next })}
        />
      </Row>
    </>
  );
}

/** The view keeps its height, so another shape crops its sides or shows more there. */
function FramePreview({ size }: { readonly size: Size }): VNode {
  const [picture, setPicture] = useState<Blob>();
  useEffect(
    () =>
      void liveView()
        .thumbnail(PREVIEW_SIZE)
        .then(setPicture, () => setPicture(undefined)),
    [],
  );
  const url = useBlobUrl(picture);
  return (
    <div class="frame-preview">
      <div style={{ '--aspect': size.width / size.height }}>{url && <img src={url} alt="What the exported picture will take in" />}</div>
    </div>
  );
}

export function ExportDialog(): VNode {
  const [samples, setSamples] = useState(settings.sampling.value.samples);
  const [denoise, setDenoise] = useState(settings.display.value.denoise);
  const [cutOut, setCutOut] = useState(false);
  const clearAlready = settings.background.value.kind === 'transparent';
  const size =
    chosenSize.value ?? sizeFor(stageAspect.value, Math.round(Math.max(stageSize.value.width, stageSize.value.height) * devicePixelRatio));
  // Before the first whole sample, the speed may still be another scene's.
  const now = status.peek();
  const seconds = now?.samples && now.pathsPerSecond ? (size.width * size.height * samples) / now.pathsPerSecond : 0;
  const estimate = seconds > 0 ? `About ${formatDuration(seconds)}` : '';

  function hurry(): void {
    setSamples(QUICK_SAMPLES);
    setDenoise(true);
  }

  function start(): void {
    closeDialog();
    exportImage({ format: format.value, ...size, samples, denoise, transparent: cutOut && format.value !== 'jpeg' });
  }

  return (
    <Dialog title="Export picture">
      <FramePreview size={size} />
      <div class="stack">
        <SegmentedField
          label="Format"
          value={format.value}
          options={{ png: 'PNG', jpeg: 'JPEG', exr: 'EXR' }}
          onChange={(next) => (format.value = next)}
        />
        <p class="hint under-field">{FORMAT_HINTS[format.value]}</p>
        <SizeFields size={size} />
        <Slider label="Samples" value={samples} range={[1, 4096]} max={MOST_SAMPLES} curve={3} whole onChange={setSamples} />
        <Switch label="Denoise" value={denoise} onChange={setDenoise} />
        {format.value !== 'jpeg' && !clearAlready && <Switch label="Transparent background" value={cutOut} onChange={setCutOut} />}
      </div>
      <div class="cluster">
        <p class="hint grow">{exporting.value ? 'Another export is still running.' : estimate}</p>
        {seconds > LONG_WAIT_S && samples > QUICK_SAMPLES && (
          <Button label="Make it quicker" title={`${QUICK_SAMPLES} samples, denoised`} onClick={hurry} />
        )}
        <Button label="Export" icon={Download} look="primary" disabled={exporting.value} onClick={start} />
      </div>
    </Dialog>
  );
}
