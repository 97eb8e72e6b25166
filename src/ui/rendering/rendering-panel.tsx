// How the picture is developed, and how much work goes into it.
import { Aperture } from 'lucide-preact';
import type { VNode } from 'preact';
import { MAX_COUNT } from '../../math/scalar.ts';
import { Button } from '../controls/button.tsx';
import { SegmentedField, SelectField, Switch } from '../controls/fields.tsx';
import { lazy } from '../controls/lazy.tsx';
import { NumberField, Slider } from '../controls/number-fields.tsx';
import { formatCount, formatNumber } from '../controls/number-text.ts';
import { Disclosure, Facts, Section } from '../controls/section.tsx';
import { describeBackend } from '../stage/status.tsx';
import { sceneInfo, sharpness, status } from '../state/renderer.ts';
import { editSettings, MOST_SAMPLES, settingField, settings } from '../state/scene.ts';

const ColorFields = lazy(async () => (await import('../finishing/color-fields.tsx')).ColorFields);

function Figures(): VNode | null {
  const now = status.value;
  if (!now) return null;
  const figures = {
    'Back end': describeBackend(now),
    Picture: `${now.width} × ${now.height} pixels`,
    Scene: formatCount(sceneInfo.value?.triangles ?? 0, 'triangle'),
    Speed: `${formatNumber(now.pathsPerSecond / 1e6, 2)} million paths a second`,
  };
  return (
    <>
      <Facts facts={figures} />
      {!crossOriginIsolated && now.backend === 'webasm' && (
        <p class="hint">This page is not cross-origin isolated, so it runs on one thread.</p>
      )}
    </>
  );
}

function AutoExposure(): VNode {
  const isOn = settings.display.value.autoExposure ?? false;
  return (
    <Button
      label="Auto"
      icon={Aperture}
      title="Meter the exposure now, and whenever the lighting changes"
      aria-pressed={isOn}
      onClick={() => editSettings('Auto exposure', 'display', { autoExposure: !isOn })}
    />
  );
}

export function RenderingPanel(): VNode {
  return (
    <>
      <Section title="Picture" actions={<AutoExposure />}>
        <Slider {...settingField('display', 'exposure', 'Exposure')} range={[-5, 5]} min={-30} max={30} step={0.1} />
        <SelectField
          {...settingField('display', 'toneMap', 'Tone map')}
          options={{ neutral: 'PBR Neutral', agx: 'AgX', aces: 'ACES', none: 'None' }}
        />
        <Switch {...settingField('display', 'denoise', 'Denoise')} />
        <ColorFields />
      </Section>
      <Section title="Quality">
        <Slider
          {...settingField('sampling', 'samples', 'Samples')}
          range={[1, 4096]}
          max={MOST_SAMPLES}
          curve={3}
          whole
        />
        <Slider {...settingField('sampling', 'bounces', 'Bounces')} range={[0, 32]} max={64} whole />
        <Slider {...settingField('sampling', 'glassBounces', 'More for glass')} range={[0, 64]} max={256} whole />
        <Switch {...settingField('sampling', 'caustics', 'Caustics')} />
        <Switch {...settingField('sampling', 'suppressFireflies', 'Suppress fireflies')} />
        <Disclosure title="Stop early">
          <Slider
            label="Noise target"
            value={settings.sampling.value.noiseTarget * 100}
            range={[0, 10]}
            step={0.1}
            unit="%"
            onChange={(percent) => editSettings('Noise target', 'sampling', { noiseTarget: percent / 100 })}
          />
          <NumberField {...settingField('sampling', 'timeLimit', 'Time limit')} min={0} max={1e6} step={5} unit="s" />
          <p class="hint">Each pixel stops once it is cleaner than the target. 0 switches either off.</p>
        </Disclosure>
        <Disclosure title="Random numbers">
          <NumberField {...settingField('sampling', 'seed', 'Seed')} min={0} max={MAX_COUNT - 1} whole />
        </Disclosure>
      </Section>
      <Section title="Renderer">
        <SegmentedField
          label="Resolution"
          value={sharpness.value}
          options={{ low: 'Low', standard: 'Standard', full: 'Full' }}
          onChange={(next) => (sharpness.value = next)}
        />
        <Figures />
      </Section>
    </>
  );
}
