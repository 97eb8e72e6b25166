// The camera, by numbers.
import { Focus, Scan } from 'lucide-preact';
import type { VNode } from 'preact';
import { distance } from '../../math/vector.ts';
import { Button } from '../controls/button.tsx';
import { Segmented } from '../controls/fields.tsx';
import { lazy } from '../controls/lazy.tsx';
import { NumberField, Slider, VectorField } from '../controls/number-fields.tsx';
import { Section } from '../controls/section.tsx';
import { nudgeFor } from '../controls/number-text.ts';
import { editSettings, settingField, settings } from '../state/scene.ts';
import { selectedObject } from '../state/selection.ts';
import { focusing, frameSelection, toggleFocusing } from './camera-actions.ts';
import { FrameField } from './frame-field.tsx';

const NamedViews = lazy(async () => (await import('./named-views.tsx')).NamedViews);
const lensFields = (): Promise<typeof import('./lens-fields.tsx')> => import('./lens-fields.tsx');
const LensFields = lazy(async () => (await lensFields()).LensFields);
const StopField = lazy(async () => (await lensFields()).StopField);
const EyeHeightField = lazy(async () => (await lensFields()).EyeHeightField);

export function CameraPanel(): VNode {
  const camera = settings.camera.value;
  const range = distance(camera.eye, camera.target) || 1;
  const step = nudgeFor(range);
  const hasLens = camera.projection !== 'panorama';
  const frame = (
    <Button
      label={selectedObject.value ? 'Frame selection' : 'Frame all'}
      icon={Scan}
      keys="F"
      onClick={frameSelection}
    />
  );
  const focus = (
    <Button label="Click to focus" icon={Focus} keys="C" aria-pressed={focusing.value} onClick={toggleFocusing} />
  );
  return (
    <>
      <Section title="View" actions={frame}>
        {hasLens && <FrameField label="Frame" />}
        <VectorField {...settingField('camera', 'eye', 'Eye')} step={step} />
        <VectorField {...settingField('camera', 'target', 'Target')} step={step} />
        <VectorField {...settingField('camera', 'up', 'Up')} />
        <EyeHeightField />
      </Section>
      <Section title="Lens">
        <Segmented
          {...settingField('camera', 'projection', 'Projection')}
          options={{ perspective: 'Perspective', orthographic: 'Orthographic', panorama: '360°' }}
        />
        {hasLens && (
          <Slider
            {...settingField('camera', 'fov', 'Field of view')}
            range={[5, 120]}
            min={0.1}
            max={175}
            step={1}
            unit="°"
          />
        )}
        <p class="hint">
          {hasLens
            ? 'The angle is from the top of the picture to the bottom.'
            : 'All round the eye. Exported, it opens in panorama viewers.'}
        </p>
        {hasLens && <LensFields />}
        <NumberField
          label="Hide nearer than"
          value={camera.near ?? 0}
          min={0}
          step={step}
          onChange={(near) => editSettings('Near plane', 'camera', { near })}
        />
      </Section>
      {hasLens && (
        <Section title="Depth of field" actions={focus}>
          <Slider
            {...settingField('camera', 'aperture', 'Aperture')}
            range={[0, range / 10]}
            max={range * 10}
            curve={2}
            step={step / 100}
          />
          <StopField />
          <NumberField
            label="Focus distance"
            value={camera.focusDistance || range}
            min={0}
            step={step}
            onChange={(focusDistance) => editSettings('Focus distance', 'camera', { focusDistance })}
          />
          <p class="hint">
            The aperture is the lens’s radius, which the f-number sets too. With either at 0 everything is sharp.
          </p>
        </Section>
      )}
      <NamedViews />
    </>
  );
}
