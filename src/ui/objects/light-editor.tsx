// A light's kind, colour, strength and cone.
import { Crosshair } from 'lucide-preact';
import type { VNode } from 'preact';
import type { LightObject } from '../../scene/document.ts';
import { changeObject, changeTransform } from '../../scene/edits.ts';
import type { PunctualLight } from '../../scene/model.ts';
import { Button } from '../controls/button.tsx';
import { ColorField, Segmented } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { Section } from '../controls/section.tsx';
import { edit, settings } from '../state/scene.ts';
import { fittingIntensity } from './adding.ts';
import { aimedAt } from './placing.ts';

export function LightEditor({ object }: { readonly object: LightObject }): VNode {
  const {
    id,
    light,
    transform: { position },
  } = object;
  const change = (label: string, values: Partial<PunctualLight>): void =>
    edit(
      label,
      changeObject(id, () => ({ ...object, light: { ...light, ...values } })),
    );
  const fitting = fittingIntensity(light.type, position);
  const aim = (): void => edit('Aim', changeTransform(id, { rotation: aimedAt(position, settings.camera.value.target) }));
  // Sunlight does not fall off with distance, so the same number would mean another brightness.
  const setType = (type: PunctualLight['type']): void =>
    change('Kind of light', { type, intensity: (light.intensity * fittingIntensity(type, position)) / fitting });
  const softness = 1 - light.innerAngle / (light.outerAngle || 1);

  return (
    <Section title="Light" actions={light.type !== 'point' && <Button label="Aim at target" icon={Crosshair} onClick={aim} />}>
      <Segmented
        label="Kind of light"
        value={light.type}
        options={{ point: 'Point', spot: 'Spot', directional: 'Sun' }}
        onChange={setType}
      />
      <ColorField label="Colour" value={light.color} onChange={(color) => change('Colour', { color })} />
      <Slider
        label="Intensity"
        value={light.intensity}
        range={[0, 10 * fitting]}
        max={1e15}
        curve={3}
        step={fitting / 10}
        onChange={(intensity) => change('Intensity', { intensity })}
      />
      {light.type === 'spot' && (
        <>
          <Slider
            label="Half angle"
            value={light.outerAngle}
            range={[1, 90]}
            step={1}
            unit="°"
            onChange={(angle) => change('Half angle', { outerAngle: angle, innerAngle: angle * (1 - softness) })}
          />
          <Slider
            label="Soft edge"
            value={softness}
            onChange={(value) => change('Soft edge', { innerAngle: light.outerAngle * (1 - value) })}
          />
        </>
      )}
    </Section>
  );
}
