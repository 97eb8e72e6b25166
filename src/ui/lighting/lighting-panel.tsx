// What surrounds the objects: the environment's light, the background and the floor.
import { ImagePlus } from 'lucide-preact';
import type { VNode } from 'preact';
import { ONE } from '../../math/vector.ts';
import type { EnvironmentSource } from '../../scene/document.ts';
import { LIGHTING_PRESETS, type LightingPreset } from '../../scene/lighting/lighting-presets.ts';
import { Button } from '../controls/button.tsx';
import { ColorField, Segmented } from '../controls/fields.tsx';
import { lazy } from '../controls/lazy.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { Facts, Section } from '../controls/section.tsx';
import { chooseFiles } from '../files/open-files.ts';
import { edit, editSettings, settingField, settings } from '../state/scene.ts';
import { FogSection } from './fog-section.tsx';
import './lighting.css';
import { litBy } from './lit-by.ts';

const GroundFields = lazy(async () => (await import('./ground-fields.tsx')).GroundFields);
const BackgroundFields = lazy(async () => (await import('../finishing/background-fields.tsx')).BackgroundFields);
const ShadowFloorFields = lazy(async () => (await import('../finishing/shadow-floor-fields.tsx')).ShadowFloorFields);
const RelightSection = lazy(async () => (await import('./relight-section.tsx')).RelightSection);
const SunFields = lazy(async () => (await import('./sun-fields.tsx')).SunFields);

const plain = (id: string, name: string, source: EnvironmentSource): LightingPreset => ({
  id,
  name,
  environment: { source, rotation: 0, strength: 1 },
});

const CHOICES = [
  ...LIGHTING_PRESETS,
  plain('even', 'Even', { kind: 'color', color: ONE }),
  plain('none', 'None', { kind: 'none' }),
];

function isChosen({ environment: { source } }: LightingPreset, current: EnvironmentSource): boolean {
  if (source.kind === 'preset' && current.kind === 'preset') return source.name === current.name;
  if (source.kind === 'sky' && current.kind === 'sky') return source.elevation === current.elevation;
  return source.kind === current.kind;
}

function SourceFields({ source }: { readonly source: EnvironmentSource }): VNode | null {
  const change = (label: string, next: EnvironmentSource): void => editSettings(label, 'environment', { source: next });
  if (source.kind === 'image') return <Facts facts={{ Panorama: source.name }} />;
  if (source.kind === 'color')
    return (
      <ColorField
        label="Light colour"
        value={source.color}
        onChange={(color) => change('Light colour', { ...source, color })}
      />
    );
  return source.kind === 'sky' ? <SunFields source={source} /> : null;
}

function EnvironmentSection(): VNode {
  const { source } = settings.environment.value;
  return (
    <Section
      title="Environment"
      actions={
        <Button
          label="Panorama…"
          icon={ImagePlus}
          title="Light the scene with an HDR, EXR, PNG or JPEG panorama"
          onClick={() => chooseFiles('light')}
        />
      }
    >
      <div class="swatches lightings" role="group" aria-label="Lighting presets">
        {CHOICES.map((choice) => (
          <button
            key={choice.id}
            type="button"
            aria-pressed={isChosen(choice, source)}
            onClick={() => edit(choice.name, litBy(choice.environment.source))}
          >
            <span class="lighting" data-lighting={choice.id} />
            {choice.name}
          </button>
        ))}
      </div>
      <SourceFields source={source} />
      {source.kind !== 'none' && (
        <Slider
          {...settingField('environment', 'strength', 'Strength')}
          range={[0, 8]}
          max={1e6}
          curve={2}
          step={0.1}
        />
      )}
      {(source.kind === 'preset' || source.kind === 'image') && (
        <Slider
          {...settingField('environment', 'rotation', 'Rotation')}
          range={[-180, 180]}
          min={-360}
          max={360}
          step={1}
          unit="°"
        />
      )}
      {source.kind !== 'none' && source.kind !== 'color' && <GroundFields />}
    </Section>
  );
}

export function LightingPanel(): VNode {
  return (
    <>
      <EnvironmentSection />
      <Section title="Background">
        <BackgroundFields />
      </Section>
      <Section title="Floor">
        <Segmented
          {...settingField('floor', 'kind', 'Floor')}
          options={{ none: 'None', shadow: 'Shadows only', solid: 'Solid' }}
        />
        {settings.floor.value.kind === 'shadow' && <ShadowFloorFields />}
        {settings.floor.value.kind === 'solid' && (
          <>
            <ColorField {...settingField('floor', 'color', 'Floor colour')} />
            <Slider {...settingField('floor', 'roughness', 'Roughness')} />
          </>
        )}
      </Section>
      <FogSection />
      <RelightSection />
    </>
  );
}
