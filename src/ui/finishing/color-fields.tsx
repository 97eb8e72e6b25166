// The adjustments of a picture's colour. None restarts the render.
import { Pipette, X } from 'lucide-preact';
import type { VNode } from 'preact';
import type { WhiteBalance } from '../../scene/document.ts';
import { balanceFor, WHITE_RANGE } from '../../scene/lighting/white-balance.ts';
import { ONE } from '../../math/vector.ts';
import { Button } from '../controls/button.tsx';
import { Row } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { Disclosure } from '../controls/section.tsx';
import { clickRequest } from '../stage/click-request.ts';
import { editSettings, settings } from '../state/scene.ts';
import { chooseLut, pickWhite, WHITE_PROMPT } from './finishing-actions.ts';

const NEUTRAL = balanceFor(ONE);
/** Tint is shown from -100, greener, to 100, more magenta. */
const TINT_SCALE = 200;

export function ColorFields(): VNode {
  const display = settings.display.value;
  const { whiteBalance = NEUTRAL, lut } = display;
  const balance = (change: Partial<WhiteBalance>): void =>
    editSettings('White balance', 'display', { whiteBalance: { ...whiteBalance, ...change } });
  const amount = (
    key: 'contrast' | 'saturation' | 'bloom' | 'vignette',
    label: string,
    range: readonly [number, number],
  ): VNode => (
    <Slider
      label={label}
      value={100 * (display[key] ?? 0)}
      range={range}
      max={100}
      step={1}
      unit="%"
      onChange={(percent) => editSettings(label, 'display', { [key]: percent / 100 })}
    />
  );
  return (
    <Disclosure title="Colour">
      <Slider
        label="White balance"
        value={whiteBalance.kelvin}
        range={WHITE_RANGE}
        curve={2}
        step={100}
        digits={5}
        whole
        unit="K"
        onChange={(kelvin) => balance({ kelvin })}
      />
      <Slider
        label="Tint"
        value={Math.round(TINT_SCALE * (whiteBalance.tint - NEUTRAL.tint))}
        range={[-100, 100]}
        whole
        onChange={(tint) => balance({ tint: NEUTRAL.tint + tint / TINT_SCALE })}
      />
      <div class="cluster end">
        {display.whiteBalance && (
          <Button
            label="As lit"
            look="quiet"
            onClick={() => editSettings('White balance', 'display', { whiteBalance: undefined })}
          />
        )}
        <Button
          label="Pick white"
          icon={Pipette}
          aria-pressed={clickRequest.value?.prompt === WHITE_PROMPT}
          onClick={pickWhite}
        />
      </div>
      {amount('contrast', 'Contrast', [-100, 100])}
      {amount('saturation', 'Saturation', [-100, 100])}
      {amount('bloom', 'Bloom', [0, 40])}
      {amount('vignette', 'Vignette', [0, 100])}
      <Row label="LUT">
        <span class="grow truncate">{lut?.name ?? 'None'}</span>
        {lut && (
          <Button
            label="Remove the LUT"
            icon={X}
            look="icon"
            onClick={() => editSettings('LUT', 'display', { lut: undefined })}
          />
        )}
        <Button label="Choose a LUT…" title="A .cube file" onClick={chooseLut} />
      </Row>
    </Disclosure>
  );
}
