// The shape and size of an export, and a preview of what it takes in.
import { useComputed } from '@preact/signals';
import { Scan } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { PANORAMA_ASPECT, shapeFor, verticalAngle } from '../../camera/viewport.ts';
import { clamp } from '../../math/scalar.ts';
import type { Size } from '../../math/size.ts';
import { LONGEST_SIDE } from '../../render/stills/limits.ts';
import { frameSelection } from '../camera/camera-actions.ts';
import { FrameField } from '../camera/frame-field.tsx';
import { Button } from '../controls/button.tsx';
import { Row, SegmentedField } from '../controls/fields.tsx';
import { NumberInput } from '../controls/number-fields.tsx';
import { useBlobUrl } from '../controls/use-blob-url.ts';
import { frameAspect, stageAspect } from '../stage/stage-view.ts';
import { liveView, status } from '../state/renderer.ts';
import { settings } from '../state/scene.ts';

const PREVIEW_SIZE = 520;

/** The scene's frame comes first, and a file's camera has a shape of its own. */
export const viewAspect = (): number => frameAspect.value ?? shapeFor(settings.camera.value) ?? stageAspect.value;

export function sizeFor(aspect: number, longSide: number): Size {
  const side = (share: number): number => clamp(Math.round(longSide * Math.min(share, 1)), 1, LONGEST_SIDE);
  return { width: side(aspect), height: side(1 / aspect) };
}

const captions = (table: object): Record<string, string> =>
  Object.fromEntries(Object.keys(table).map((key) => [key, key]));

interface SizeProps {
  readonly size: Size;
  /** The sizes that are offered by name. */
  readonly longSides: Readonly<Record<string, number>>;
  readonly longestSide: number;
  /** `aspect` is given if the shape changes too. That is the scene's frame. */
  readonly onChange: (longSide: number, aspect?: number) => void;
}

export function SizeFields({ size, longSides, longestSide, onChange }: SizeProps): VNode {
  const { width, height } = size;
  const longSide = Math.max(width, height);
  const isPanorama = settings.camera.value.projection === 'panorama';
  function choose(next: Size): void {
    if (isPanorama) onChange(Math.min(next.width === width ? PANORAMA_ASPECT * next.height : next.width, longestSide));
    else onChange(Math.max(next.width, next.height), next.width / next.height);
  }
  return (
    <>
      {!isPanorama && <FrameField label="Shape" />}
      <SegmentedField
        label="Size"
        value={Object.entries(longSides).find(([, side]) => side === longSide)?.[0] ?? ''}
        options={captions(longSides)}
        onChange={(key) => onChange(longSides[key])}
      />
      <Row label="Pixels">
        <NumberInput
          label="Width"
          value={width}
          min={1}
          max={longestSide}
          whole
          unit="wide"
          onChange={(next) => choose({ height, width: next })}
        />
        <NumberInput
          label="Height"
          value={height}
          min={1}
          max={longestSide}
          whole
          unit="high"
          onChange={(next) => choose({ width, height: next })}
        />
      </Row>
    </>
  );
}

/** The view keeps its height, so another shape crops its sides or shows more there. */
export function FramePreview({ size }: { readonly size: Size }): VNode {
  const [picture, setPicture] = useState<Blob>();
  // A change of the view shows in the first small frame, and again in the first whole sample.
  const shown = useComputed(() => (status.value?.samples ? 'whole' : status.value?.frames)).value;
  useEffect(
    () =>
      void liveView()
        .thumbnail(PREVIEW_SIZE)
        .then(setPicture, () => setPicture(undefined)),
    [shown],
  );
  const url = useBlobUrl(picture);
  const heightAt = (aspect: number): number => Math.tan(verticalAngle(settings.camera.value, aspect) / 2);
  const style = {
    '--aspect': size.width / size.height,
    '--zoom': heightAt(stageAspect.value) / heightAt(size.width / size.height),
  };
  return (
    <div class="frame-preview">
      <div style={style}>
        {url && (
          <img
            src={url}
            data-whole={settings.camera.value.projection === 'panorama'}
            alt="What the exported picture will take in"
          />
        )}
      </div>
      <Button label="Fit to the frame" icon={Scan} look="icon" onClick={frameSelection} />
    </div>
  );
}
