// The shape and size of an export, and a preview of what it takes in.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { PANORAMA_ASPECT, shapeFor, verticalAngle } from '../../camera/viewport.ts';
import { clamp } from '../../math/scalar.ts';
import type { Size } from '../../math/size.ts';
import { LONGEST_SIDE } from '../../render/stills/limits.ts';
import { Row, SegmentedField } from '../controls/fields.tsx';
import { NumberInput } from '../controls/number-fields.tsx';
import { useBlobUrl } from '../controls/use-blob-url.ts';
import { stageAspect } from '../stage/stage-view.ts';
import { liveView } from '../state/renderer.ts';
import { settings } from '../state/scene.ts';

const PREVIEW_SIZE = 520;
/** A file's camera has a shape of its own. */
export const viewAspect = (): number => shapeFor(settings.camera.value) ?? stageAspect.value;
const SHAPES = { View: viewAspect, '16:9': () => 16 / 9, '3:2': () => 3 / 2, '1:1': () => 1, '4:5': () => 4 / 5 };
const PANORAMA_SHAPES = { '2:1': () => PANORAMA_ASPECT };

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
  readonly onChange: (size: Size) => void;
}

export function SizeFields({ size, longSides, longestSide, onChange: choose }: SizeProps): VNode {
  const { width, height } = size;
  const longSide = Math.max(width, height);
  const fits = (other: Size): boolean => Math.abs(other.width - width) + Math.abs(other.height - height) <= 1;
  const shapes: Readonly<Record<string, () => number>> =
    settings.camera.value.projection === 'panorama' ? PANORAMA_SHAPES : SHAPES;
  const shape = Object.entries(shapes).find(([, aspect]) => fits(sizeFor(aspect(), longSide)));
  const aspect = shape?.[1]() ?? width / height;
  return (
    <>
      <SegmentedField
        label="Shape"
        value={shape?.[0] ?? ''}
        options={captions(shapes)}
        onChange={(key) => choose(sizeFor(shapes[key](), longSide))}
      />
      <SegmentedField
        label="Size"
        value={Object.entries(longSides).find(([, side]) => side === longSide)?.[0] ?? ''}
        options={captions(longSides)}
        onChange={(key) => choose(sizeFor(aspect, longSides[key]))}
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
  useEffect(
    () =>
      void liveView()
        .thumbnail(PREVIEW_SIZE)
        .then(setPicture, () => setPicture(undefined)),
    [],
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
    </div>
  );
}
