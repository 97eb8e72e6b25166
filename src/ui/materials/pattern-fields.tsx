// A material's procedural pattern.
import type { VNode } from 'preact';
import { scale, vec3, ZERO } from '../../math/vector.ts';
import type { Pattern, PatternKind } from '../../scene/materials/pattern.ts';
import { ColorField, SegmentedField, SelectField } from '../controls/fields.tsx';
import { NumberField, Slider, VectorField } from '../controls/number-fields.tsx';
import { nudgeFor } from '../controls/number-text.ts';
import type { EditorProps } from './parameter-fields.tsx';

/** Each one's caption, and the size in millimetres that it starts at. */
const KINDS: Record<PatternKind, readonly [string, number]> = {
  noise: ['Fine texture', 1],
  brushed: ['Brushed', 0.7],
  stone: ['Mottled', 25],
  speckle: ['Speckled', 3],
  wood: ['Wood', 70],
  marble: ['Marble', 70],
  layers: ['Print layers', 0.3],
  flakes: ['Flakes', 0.3],
  pebbles: ['Leather grain', 2],
  dimples: ['Hammered', 7],
  chips: ['Chips', 10],
  weave: ['Plain weave', 1.5],
  twill: ['Twill', 3],
  tiles: ['Tiles', 50],
  bricks: ['Bricks', 225],
  knurl: ['Knurled', 2.5],
};
const OPTIONS = { none: 'None', ...Object.fromEntries(Object.entries(KINDS).map(([kind, [label]]) => [kind, label])) };

/** The turns that bring grain, which runs along X, and layers, which pile up along Y, onto each axis. */
const GRAIN = { x: ZERO, y: vec3(0, 0, 90), z: vec3(0, 90, 0) };
const LAYERS = { x: vec3(0, 0, 90), y: ZERO, z: vec3(90, 0, 0) };

export function PatternFields({ material, change }: EditorProps): VNode {
  const { pattern, baseColor, roughness } = material;
  function chooseKind(chosen: string): void {
    const kind = chosen as PatternKind;
    const start = pattern ?? { rotation: ZERO, color: scale(baseColor, 0.5), roughness, relief: 0.2 };
    change('Pattern', { pattern: chosen === 'none' ? undefined : { ...start, kind, size: KINDS[kind][1] / 1000 } });
  }
  const kindField = (
    <SelectField<string> label="Pattern" value={pattern?.kind ?? 'none'} options={OPTIONS} onChange={chooseKind} />
  );
  if (!pattern) return kindField;

  const field = <Key extends keyof Pattern>(key: Key, label: string) => ({
    label,
    value: pattern[key],
    onChange: (value: Pattern[Key]) => change(label, { pattern: { ...pattern, [key]: value } }),
  });
  const turns: Record<string, typeof ZERO> = pattern.kind === 'layers' ? LAYERS : GRAIN;
  const [size, turn] = [field('size', 'Pattern size'), field('rotation', 'Turn')];
  return (
    <>
      {kindField}
      <NumberField
        {...size}
        value={1000 * size.value}
        min={0.001}
        step={nudgeFor(5000 * size.value)}
        unit="mm"
        onChange={(mm) => size.onChange(mm / 1000)}
      />
      <SegmentedField<string>
        label="Direction"
        value={Object.keys(turns).find((axis) => JSON.stringify(turns[axis]) === JSON.stringify(turn.value)) ?? ''}
        options={{ x: 'X', y: 'Y', z: 'Z' }}
        onChange={(axis) => turn.onChange(turns[axis])}
      />
      <VectorField {...turn} step={5} />
      <ColorField {...field('color', 'Second colour')} />
      <Slider {...field('roughness', 'Its roughness')} />
      <Slider {...field('relief', 'Relief')} max={10} />
    </>
  );
}
