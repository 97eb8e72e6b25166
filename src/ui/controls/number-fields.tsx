// Fields for numbers: alone, beside a slider, or three to a vector.
import type { ComponentChildren, TargetedPointerEvent, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { clamp, saturate } from '../../math/scalar.ts';
import type { Vec3 } from '../../math/vector.ts';
import { notify } from '../notices/toasts.ts';
import { Row, type FieldProps } from './fields.tsx';
import { formatNumber } from './number-text.ts';
import { readNumber } from './read-number.ts';
import { FIELD_TOPIC, TextInput } from './text-input.tsx';

/** Far beyond any scene, and small enough that its square is still a float32. */
const LARGEST = 1e12;
const PIXELS_PER_STEP = 5;

interface NumberProps extends FieldProps<number> {
  readonly min?: number;
  readonly max?: number;
  /** What an arrow key adds. */
  readonly step?: number;
  readonly whole?: boolean;
  readonly unit?: string;
  readonly digits?: number;
  readonly prefix?: ComponentChildren;
}

interface ScrubberProps {
  readonly value: number;
  readonly onStep: (steps: number, from: number) => void;
  readonly children: ComponentChildren;
}

/** Steps the number as it is dragged sideways. */
function Scrubber({ value, onStep, children }: ScrubberProps): VNode {
  const start = useRef({ x: 0, value, steps: 0 });

  function grab(event: TargetedPointerEvent<HTMLElement>): void {
    event.currentTarget.setPointerCapture(event.pointerId);
    start.current = { x: event.clientX, value, steps: 0 };
  }

  function drag(event: TargetedPointerEvent<HTMLElement>): void {
    const steps = Math.trunc((event.clientX - start.current.x) / PIXELS_PER_STEP);
    if (!event.currentTarget.hasPointerCapture(event.pointerId) || steps === start.current.steps) return;
    start.current.steps = steps;
    onStep(steps, start.current.value);
  }

  return (
    <span class="scrubber" aria-hidden="true" onPointerDown={grab} onPointerMove={drag}>
      {children}
    </span>
  );
}

export function NumberInput(props: NumberProps): VNode {
  const {
    label,
    value,
    onChange,
    min = -LARGEST,
    max = LARGEST,
    whole,
    step = whole ? 1 : 0.1,
    unit,
    digits,
    prefix,
  } = props;
  const change = (wanted: number): void => onChange(clamp(whole ? Math.round(wanted) : wanted, min, max));
  const read = (text: string): number | string => readNumber(text, { unit, whole, min, max });
  function take(typed: number): void {
    const limit = typed < min ? `at least ${formatNumber(min)}` : typed > max && `at most ${formatNumber(max)}`;
    if (limit) notify({ title: `${label} is ${limit}`, topic: FIELD_TOPIC });
    change(typed);
  }
  const onStep = (steps: number, from = value): void => change(Number((from + steps * step).toPrecision(12)));
  return (
    <label class="field">
      {prefix && (
        <Scrubber value={value} onStep={onStep}>
          {prefix}
        </Scrubber>
      )}
      <TextInput
        label={label}
        text={formatNumber(value, digits)}
        // A phone's number pad has no minus sign.
        inputMode={min >= 0 ? 'decimal' : 'text'}
        parse={(text) => [read(text)].find((result) => typeof result === 'number')}
        whyNot={(text) => String(read(text))}
        onChange={take}
        onStep={onStep}
      />
      {unit && <span aria-hidden="true">{unit}</span>}
    </label>
  );
}

export const NumberField = (props: NumberProps): VNode => (
  <Row label={props.label}>
    <NumberInput {...props} />
  </Row>
);

interface SliderProps extends NumberProps {
  /** The slider's ends. Typed numbers may go past them, as far as `min` and `max`. */
  readonly range?: readonly [number, number];
  /** Above 1, gives more of the track to small values. */
  readonly curve?: number;
}

export function Slider({ range = [0, 1], curve = 1, ...props }: SliderProps): VNode {
  const [low, high] = range;
  const { label, value, onChange, whole, unit = '', step = whole ? 1 : 0.01 } = props;
  const filled = saturate((value - low) / (high - low)) ** (1 / curve);
  const linear = curve === 1;

  function slide(position: number): void {
    const wanted = linear ? position : Number((low + (high - low) * position ** curve).toPrecision(3));
    onChange(whole ? Math.round(wanted) : wanted);
  }

  return (
    <Row label={label} class="slider">
      <input
        type="range"
        aria-label={label}
        aria-valuetext={`${formatNumber(value)}${unit}`}
        {...(linear ? { min: low, max: high, step, value } : { min: 0, max: 1, step: 0.01, value: filled })}
        style={{ '--filled': `${filled * 100}%` }}
        onInput={(event) => slide(event.currentTarget.valueAsNumber)}
      />
      <NumberInput min={low} max={high} digits={3} {...props} step={step} />
    </Row>
  );
}

const AXES = ['x', 'y', 'z'] as const;

export function VectorField({ label, value, onChange, step }: FieldProps<Vec3> & { readonly step?: number }): VNode {
  return (
    <Row label={label} layout="vector">
      {AXES.map((axis) => (
        <NumberInput
          key={axis}
          label={`${label} ${axis.toUpperCase()}`}
          prefix={<span class={`axis-${axis}`}>{axis.toUpperCase()}</span>}
          value={value[axis]}
          step={step}
          digits={Math.abs(value[axis]) < 1 ? 3 : 4}
          onChange={(component) => onChange({ ...value, [axis]: component })}
        />
      ))}
    </Row>
  );
}
