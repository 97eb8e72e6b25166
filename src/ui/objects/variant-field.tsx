// Which of a model's sets of materials it wears.
import type { VNode } from 'preact';
import type { ModelInfo } from '../../render/live/page/live-view.ts';
import type { ModelObject } from '../../scene/document.ts';
import { changeModel } from '../../scene/editing/edits.ts';
import { SelectField } from '../controls/fields.tsx';
import { edit } from '../state/scene.ts';

export function VariantField({ model, info }: { readonly model: ModelObject; readonly info: ModelInfo }): VNode | null {
  const { variants } = info;
  if (!variants) return null;

  const choose = (variant: string | undefined): void =>
    edit(
      'Variant',
      changeModel(model.id, () => ({ variant })),
    );
  const keyOf = (index: number): string => `variant ${index}`;
  const names = ['As in the file', ...variants];
  return (
    <SelectField
      label="Variant"
      value={keyOf(variants.findIndex((name) => name === model.variant) + 1)}
      options={Object.fromEntries(names.map((name, index) => [keyOf(index), name]))}
      onChange={(key) => choose(variants.find((_, index) => keyOf(index + 1) === key))}
    />
  );
}
