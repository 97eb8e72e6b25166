// Which way a section plane faces, and how deep it cuts.
import { FlipHorizontal2 } from 'lucide-preact';
import type { VNode } from 'preact';
import { cornersOf, isEmpty } from '../../math/bounds.ts';
import { IDENTITY } from '../../math/matrix.ts';
import { addScaled, dot, negate, type Vec3 } from '../../math/vector.ts';
import type { SectionObject } from '../../scene/document.ts';
import { changeTransform } from '../../scene/editing/edits.ts';
import { facing, planeOf } from '../../scene/editing/sections.ts';
import { Button } from '../controls/button.tsx';
import { SegmentedField } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { Section } from '../controls/section.tsx';
import { sceneInfo } from '../state/renderer.ts';
import { edit, settings } from '../state/scene.ts';

const AXES = { x: 'X', y: 'Y', z: 'Z' };

function DepthSlider({ object }: { readonly object: SectionObject }): VNode | null {
  const bounds = sceneInfo.value?.bounds;
  if (!bounds || isEmpty(bounds)) return null;
  const { normal, offset } = planeOf(object);
  const heights = cornersOf(bounds).map((corner) => dot(corner, normal));
  const top = Math.max(...heights);
  const percent = (top - Math.min(...heights) || 1) / 100;
  const cutTo = (depth: number): void =>
    edit(
      'Depth',
      changeTransform(object.id, {
        position: addScaled(object.transform.position, normal, top - depth * percent - offset),
      }),
    );
  return (
    <Slider label="Depth" value={(top - offset) / percent} range={[0, 100]} step={0.5} unit="%" onChange={cutTo} />
  );
}

export function SectionEditor({ object }: { readonly object: SectionObject }): VNode {
  const { normal } = planeOf(object);
  const face = (label: string, direction: Vec3): void =>
    edit(label, changeTransform(object.id, { rotation: facing(direction) }));
  const across = (Object.keys(AXES) as (keyof Vec3)[]).find((axis) => Math.abs(normal[axis]) > 1 - 1e-9);

  function cutAcross(axis: keyof Vec3): void {
    const eyeIsAhead = settings.camera.peek().eye[axis] >= object.transform.position[axis];
    face('Cut across', eyeIsAhead ? IDENTITY[axis] : negate(IDENTITY[axis]));
  }

  return (
    <Section
      title="Cut"
      actions={
        <Button
          label="Flip"
          icon={FlipHorizontal2}
          title="Keep the other side"
          onClick={() => face('Flip', negate(normal))}
        />
      }
    >
      <SegmentedField<string>
        label="Across"
        value={across ?? ''}
        options={AXES}
        onChange={(axis) => cutAcross(axis as keyof Vec3)}
      />
      <DepthSlider object={object} />
      <p class="hint">The side that the arrow points to is cut away. The floor and your own lights stay.</p>
    </Section>
  );
}
