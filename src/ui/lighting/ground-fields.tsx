// Whether the scene stands on its panorama's ground, and how large that seems.
import type { VNode } from 'preact';
import { isEmpty, radiusOf } from '../../math/bounds.ts';
import type { Ground } from '../../scene/document.ts';
import { standOnGround } from '../../scene/lighting/ground.ts';
import { Switch } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { sceneInfo } from '../state/renderer.ts';
import { edit, editSettings, settings } from '../state/scene.ts';

const LABEL = 'Stand on its ground';

export function GroundFields(): VNode {
  const { ground } = settings.environment.value;
  const bounds = sceneInfo.value?.bounds;
  // A model's units are anyone's guess, so sizes are offered in proportion to it.
  const size = Number(((bounds && !isEmpty(bounds) && radiusOf(bounds)) || 1).toPrecision(2));
  const change = (label: string, next: Ground | undefined): void =>
    editSettings(label, 'environment', { ground: next });
  const field = (label: string, of: Ground, key: 'height' | 'radius', reach: number): VNode => (
    <Slider
      label={label}
      value={of[key]}
      range={[reach / 100, reach]}
      min={size / 1000}
      max={1e12}
      curve={2}
      step={reach / 100}
      onChange={(value) => change(label, { ...of, [key]: value })}
    />
  );
  return (
    <>
      <Switch
        label={LABEL}
        value={ground !== undefined}
        onChange={(on) => (on ? edit(LABEL, standOnGround(size)) : change(LABEL, undefined))}
      />
      {ground && (
        <>
          {field('Shot from', ground, 'height', 10 * size)}
          {field('Ground radius', ground, 'radius', 100 * size)}
          <p class="hint">
            How high above the ground the panorama was photographed, and how far off its walls or trees stand.
          </p>
        </>
      )}
    </>
  );
}
