// The scene's fog.
import { computed } from '@preact/signals';
import type { VNode } from 'preact';
import { distance } from '../../math/vector.ts';
import { CLEAR_AIR, type Fog } from '../../scene/document.ts';
import { ColorField, Switch, type FieldProps } from '../controls/fields.tsx';
import { NumberField, Slider } from '../controls/number-fields.tsx';
import { Section } from '../controls/section.tsx';
import { edit, scene, settings } from '../state/scene.ts';

const current = computed(() => scene.value.fog);

/** The density that dims the camera's target by about two thirds, which is as thick as anyone wants it. */
function thickFog(): number {
  const { eye, target } = settings.camera.peek();
  return Number((1 / (distance(eye, target) || 1)).toPrecision(1));
}

const setFog = (label: string, fog: Fog | undefined): void =>
  edit(label, ({ fog: _, ...document }) => (fog ? { ...document, fog } : document));

function FogFields({ fog }: { readonly fog: Fog }): VNode {
  const field = <Key extends keyof Fog>(key: Key, label: string): FieldProps<Fog[Key]> => ({
    label,
    value: fog[key],
    onChange: (value) => setFog(label, { ...fog, [key]: value }),
  });
  return (
    <>
      <Slider {...field('density', 'Density')} range={[0, thickFog()]} max={1e9} curve={2} step={thickFog() / 100} />
      <ColorField {...field('color', 'Fog colour')} />
      <Slider {...field('anisotropy', 'Forward scatter')} range={[-0.9, 0.9]} min={-1} max={1} />
      <NumberField {...field('height', 'Fog height')} min={0} />
      <p class="hint">A height of 0 takes in every object and lamp.</p>
    </>
  );
}

export function FogSection(): VNode {
  const fog = current.value;
  return (
    <Section title="Air">
      <Switch
        label="Fog"
        value={fog !== undefined}
        onChange={(on) => setFog('Fog', on ? { ...CLEAR_AIR, density: thickFog() / 5 } : undefined)}
      />
      {fog && <FogFields fog={fog} />}
    </Section>
  );
}
