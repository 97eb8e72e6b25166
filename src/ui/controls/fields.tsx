// Labelled fields for switches, choices and colours.
import { ChevronDown } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { Vec3 } from '../../math/vector.ts';
import { formatColor, parseColor } from './color-text.ts';
import { TextInput } from './text-input.tsx';

export interface FieldProps<Value> {
  readonly label: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

interface RowProps {
  readonly label: string;
  readonly layout?: 'vector';
  readonly class?: string;
  readonly children: ComponentChildren;
}

/** The caption is for the eye; each input inside carries its own label. */
export function Row({ label, layout, class: extra = '', children }: RowProps): VNode {
  return (
    <div class={`row ${layout ?? ''}`}>
      <span aria-hidden="true">{label}</span>
      <div class={`cluster ${extra}`}>{children}</div>
    </div>
  );
}

export function Switch({ label, value, onChange }: FieldProps<boolean>): VNode {
  return (
    <label class="row wide-label">
      <span>{label}</span>
      <input
        type="checkbox"
        role="switch"
        checked={value}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
    </label>
  );
}

interface ChoiceProps<Value extends string> extends FieldProps<Value> {
  /** The caption of each value. */
  readonly options: Readonly<Record<Value, string>>;
}

const entriesOf = <Value extends string>(options: Readonly<Record<Value, string>>): [Value, string][] =>
  Object.entries(options) as [Value, string][];

export function Segmented<Value extends string>({ label, value, onChange, options }: ChoiceProps<Value>): VNode {
  const name = useId();
  const [, redraw] = useState({});
  return (
    <div class="segmented grow" role="radiogroup" aria-label={label}>
      {entriesOf(options).map(([option, caption]) => (
        <label key={option}>
          <input
            type="radio"
            name={name}
            checked={option === value}
            onChange={() => {
              // The choice may not be taken up, as when it brings up a file picker. Drawing again checks whichever is.
              onChange(option);
              redraw({});
            }}
          />
          {caption}
        </label>
      ))}
    </div>
  );
}

export function SegmentedField<Value extends string>(props: ChoiceProps<Value>): VNode {
  return (
    <Row label={props.label}>
      <Segmented {...props} />
    </Row>
  );
}

export function SelectField<Value extends string>({ label, value, onChange, options }: ChoiceProps<Value>): VNode {
  return (
    <Row label={label}>
      <div class="select grow">
        <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value as Value)}>
          {entriesOf(options).map(([option, caption]) => (
            <option key={option} value={option}>
              {caption}
            </option>
          ))}
        </select>
        <ChevronDown size={14} aria-hidden="true" />
      </div>
    </Row>
  );
}

export function ColorField({ label, value, onChange }: FieldProps<Vec3>): VNode {
  const text = formatColor(value);
  return (
    <Row label={label}>
      <input
        type="color"
        aria-label={`${label} picker`}
        value={text}
        onInput={(event) => onChange(parseColor(event.currentTarget.value) ?? value)}
      />
      <label class="field">
        <TextInput
          label={label}
          text={text}
          parse={parseColor}
          whyNot={() => 'Type a colour such as #e7aa59.'}
          onChange={onChange}
        />
      </label>
    </Row>
  );
}
