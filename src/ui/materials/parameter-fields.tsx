// A control for each row of the table of parameters, in the folds that the table gives.
import type { VNode } from 'preact';
import { HUGE, type ParameterSpec } from '../../material/parameters.ts';
import { degrees, radians } from '../../math/scalar.ts';
import { maxComponent, ONE, splat } from '../../math/vector.ts';
import { PARAMETER_LIST, type ParameterName } from '../../scene/material.ts';
import type { MaterialEdit } from '../../scene/materials/scene-material.ts';
import { ColorField, SegmentedField, Switch } from '../controls/fields.tsx';
import { NumberField, Slider } from '../controls/number-fields.tsx';
import { comfortableSize } from '../objects/placing.ts';
import { settings } from '../state/scene.ts';
import type { Worn } from './worn.ts';

export interface EditorProps extends Worn {
  readonly change: (label: string, values: MaterialEdit) => void;
}

/** In the order that they are shown. */
export const FOLDS = ['Glass', 'Translucency', 'Glow', 'Coat and sheen', 'Reflection', 'Opacity'];

const glows = ({ material }: Worn): boolean => maxComponent(material.emissive) > 0;
const depthInView = (): number => comfortableSize(settings.camera.peek());

/** What else must be set for a change to show. */
const ALSO: Partial<Record<ParameterName, (worn: Worn) => MaterialEdit>> = {
  attenuationColor: ({ material }) => ({ attenuationDistance: material.attenuationDistance || depthInView() }),
  emissiveStrength: (worn) => (glows(worn) ? {} : { emissive: ONE }),
  alpha: ({ material }) => (material.alphaMode === 'opaque' ? { alphaMode: 'blend' } : {}),
  scatterColor({ material: { transmission, diffuseTransmission, attenuationColor, attenuationDistance } }) {
    const attenuates =
      attenuationDistance > 0 && Math.min(attenuationColor.x, attenuationColor.y, attenuationColor.z) < 1;
    return {
      solid: true,
      ...(transmission + diffuseTransmission === 0 && { diffuseTransmission: 1 }),
      ...(!attenuates && { attenuationColor: splat(0.4), attenuationDistance: depthInView() / 5 }),
    };
  },
};

/** Controls that would do nothing stay away. */
const SHOWN_IF: Partial<Record<ParameterName, (worn: Worn) => boolean>> = {
  alphaCutoff: ({ material }) => material.alphaMode === 'mask',
  normalScale: ({ material, textured }) => textured || material.maps !== undefined,
  scatterAnisotropy: ({ material }) => maxComponent(material.scatterColor) > 0,
};

const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);

function fieldFor(name: ParameterName, spec: ParameterSpec, props: EditorProps, label = spec.label ?? ''): VNode {
  const { low, high, from = low, to = high, unit, choices = {} } = spec;
  const value = name === 'emissiveStrength' && !glows(props) ? 0 : props.material[name];
  const onChange = (next: unknown): void => props.change(label, { ...ALSO[name]?.(props), [name]: next });
  const field = { key: label, label, onChange };
  if (typeof value === 'object') return <ColorField {...field} value={value} />;
  if (typeof value === 'boolean') return <Switch {...field} value={value} />;
  if (typeof value === 'string') {
    const options = Object.fromEntries(Object.keys(choices).map((choice) => [choice, capitalized(choice)]));
    return <SegmentedField<string> {...field} value={value} options={options} />;
  }
  if (to === HUGE) return <NumberField {...field} value={value} min={low} />;
  const slider = { ...field, range: [from, to] as const, unit, step: to > 10 ? 1 : 0.01, digits: to > 999 ? 4 : 3 };
  if (unit === '°') return <Slider {...slider} value={degrees(value)} onChange={(angle) => onChange(radians(angle))} />;
  return (
    <Slider
      {...slider}
      value={value}
      min={Math.max(low, -1e9)}
      max={Math.min(high, 1e9)}
      curve={name === 'emissiveStrength' ? 3 : 1}
    />
  );
}

export function ParameterFields({ group, ...props }: EditorProps & { readonly group: string }): VNode {
  const rows = PARAMETER_LIST.filter(([name, spec]) => spec.group === group && (SHOWN_IF[name]?.(props) ?? true));
  const depth = PARAMETER_LIST.find(([name]) => name === 'attenuationDistance')!;
  return (
    <>
      {rows.map(([name, spec]) => fieldFor(name, spec, props))}
      {rows.some(([name]) => name === 'scatterAnisotropy') && fieldFor(...depth, props, 'Cloud depth')}
      {group === 'Translucency' && <p class="hint">A cloud colour other than black makes a solid milky within.</p>}
    </>
  );
}
