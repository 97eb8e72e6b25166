// The shadow and the reflection of a floor that is otherwise not seen.
import type { VNode } from 'preact';
import { FLOOR_BLUR } from '../../scene/document.ts';
import { Switch } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { editSettings, settingField, settings } from '../state/scene.ts';

function Share(props: { name: 'shadow' | 'reflection' | 'blur'; label: string; value: number }): VNode {
  const { name, label, value } = props;
  return (
    <Slider
      label={label}
      value={100 * value}
      range={[0, 100]}
      max={100}
      step={1}
      unit="%"
      onChange={(percent) => editSettings(label, 'floor', { [name]: percent / 100 })}
    />
  );
}

export function ShadowFloorFields(): VNode {
  const { shadow = 1, fade = false, reflection = 0, blur = FLOOR_BLUR } = settings.floor.value;
  return (
    <>
      <Share name="shadow" label="Shadow" value={shadow} />
      <Share name="reflection" label="Reflection" value={reflection} />
      {reflection > 0 && <Share name="blur" label="Blur" value={blur} />}
      <Switch {...settingField('floor', 'fade', 'Fade at the edges')} value={fade} />
    </>
  );
}
