// The ready-made materials, each drawn as a small ball.
import type { CSSProperties, VNode } from 'preact';
import { add, maxComponent } from '../../math/vector.ts';
import { MATERIAL_PRESETS } from '../../scene/materials/material-presets.ts';
import type { MaterialFactors } from '../../scene/material.ts';
import { formatColor } from '../controls/color-text.ts';

/** Which of the style sheet's ways of shading a ball comes nearest. */
function finishOf({ emissive, scatterColor, transmission, metallic, specular }: MaterialFactors): string {
  if (maxComponent(emissive) > 0) return 'glowing';
  if (transmission > 0.5 && maxComponent(scatterColor) === 0) return 'clear';
  if (metallic > 0.9) return 'metal';
  return specular > 0 ? 'glossy' : 'matte';
}

function ballStyle({
  baseColor,
  scatterColor,
  emissive,
  sheenColor,
  roughness,
  clearcoat,
  dispersion,
  iridescence,
}: MaterialFactors): CSSProperties {
  return {
    '--color': formatColor(maxComponent(scatterColor) > 0 ? scatterColor : add(baseColor, emissive)),
    '--rim': maxComponent(sheenColor) > 0 ? formatColor(sheenColor) : 'transparent',
    '--blur': `${Math.round(2 + 90 * roughness * (1 - clearcoat))}%`,
    '--rainbow': dispersion + iridescence > 0 ? 0.4 : 0,
  };
}

/** A preset's depth is fitted to the object, so it may differ. */
const matches = (preset: MaterialFactors, factors: MaterialFactors): boolean =>
  (Object.keys(preset) as (keyof MaterialFactors)[]).every(
    (key) => key === 'attenuationDistance' || JSON.stringify(preset[key]) === JSON.stringify(factors[key]),
  );

interface MaterialPresetsProps {
  readonly current: MaterialFactors;
  readonly onChoose: (label: string, factors: MaterialFactors) => void;
}

export function MaterialPresets({ current, onChoose }: MaterialPresetsProps): VNode {
  return (
    <div class="swatches" role="group" aria-label="Material presets">
      {MATERIAL_PRESETS.map(({ id, label, factors }) => (
        <button
          key={id}
          type="button"
          aria-pressed={matches(factors, current)}
          onClick={() => onChoose(label, factors)}
        >
          <span class={`ball ${finishOf(factors)}`} style={ballStyle(factors)} />
          {label}
        </button>
      ))}
    </div>
  );
}
