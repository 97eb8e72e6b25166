// Which of its file's axes a model has pointing up.
import type { VNode } from 'preact';
import type { ModelInfo } from '../../render/live/page/live-view.ts';
import type { ModelObject } from '../../scene/document.ts';
import { Row, Segmented } from '../controls/fields.tsx';
import { setUpAxis } from './object-actions.ts';

export function UpAxisField({ model, info }: { readonly model: ModelObject; readonly info: ModelInfo }): VNode {
  return (
    <Row label="Up axis" layout="vector">
      <Segmented
        label="Up axis"
        value={model.upAxis}
        options={{ y: 'Y up', z: 'Z up' }}
        onChange={(axis) => setUpAxis(model, info, axis)}
      />
    </Row>
  );
}
