// The shape of the frame, which the stage shows and exports take.
import type { VNode } from 'preact';
import type { OutputSettings } from '../../scene/document.ts';
import { SegmentedField } from '../controls/fields.tsx';
import { frameAspect } from '../stage/stage-view.ts';
import { edit } from '../state/scene.ts';

export const FRAME_SHAPES: Readonly<Record<string, number | undefined>> = {
  View: undefined,
  '16:9': 16 / 9,
  '3:2': 3 / 2,
  '1:1': 1,
  '4:5': 4 / 5,
};

export const changeOutput = (label: string, change: OutputSettings): void =>
  edit(label, (document) => ({ ...document, output: { ...document.output, ...change } }));

export function FrameField({ label }: { readonly label: string }): VNode {
  const names = Object.keys(FRAME_SHAPES);
  const isChosen = (name: string): boolean => Math.abs((FRAME_SHAPES[name] ?? 0) - (frameAspect.value ?? 0)) < 0.002;
  return (
    <SegmentedField
      label={label}
      value={names.find(isChosen) ?? ''}
      options={Object.fromEntries(names.map((name) => [name, name]))}
      onChange={(name) => changeOutput('Frame', { aspect: FRAME_SHAPES[name] })}
    />
  );
}
