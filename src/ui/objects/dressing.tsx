// All that dresses the selected model or shape. It is fetched when one is first selected.
import type { VNode } from 'preact';
import { LabelsSection } from '../labels/labels-section.tsx';
import { MaterialSection } from '../materials/material-section.tsx';
import { partsOf, type Dressable } from '../parts/chosen-parts.ts';
import { PartsSection } from '../parts/parts-section.tsx';
import { SizeSection } from '../parts/size-section.tsx';
import { infoOf } from '../state/renderer.ts';
import './dressing.css';
import { ModelContents } from './model-editor.tsx';

export function Dressing({ object }: { readonly object: Dressable }): VNode {
  const [info, list] = object.kind === 'model' ? [infoOf(object), partsOf(object)] : [];
  const model = object.kind === 'model' && info && list && { model: object, info, list };
  return (
    <>
      {model && model.list.parts.length > 1 && <PartsSection {...model} />}
      <MaterialSection object={object} />
      <LabelsSection object={object} />
      <SizeSection object={object} />
      {model && <ModelContents {...model} />}
    </>
  );
}
