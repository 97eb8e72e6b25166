// An input that leaves what is being typed alone, and hands over a value on Enter or on leaving. Escape takes the
// typing back.
import type { InputHTMLAttributes, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { dismiss, notify } from '../notices/toasts.ts';
import './fields.css';

/** Of the notice that says why a field did not take what was typed. */
export const FIELD_TOPIC = 'field';

interface TextInputProps<Value> extends Pick<InputHTMLAttributes, 'class' | 'inputMode' | 'maxLength' | 'placeholder'> {
  readonly label: string;
  readonly text: string;
  /** Undefined for text that means nothing; the field then keeps its value. */
  readonly parse: (text: string) => Value | undefined;
  readonly whyNot?: (text: string) => string;
  readonly onChange: (value: Value) => void;
  /** Called for the up and down arrows, with the number of steps and the value typed so far. */
  readonly onStep?: (steps: number, typed: Value | undefined) => void;
}

export function TextInput<Value>({
  label,
  text,
  parse,
  whyNot,
  onChange,
  onStep,
  ...native
}: TextInputProps<Value>): VNode {
  // A ref, since Enter can follow the last keystroke before the next render.
  const draft = useRef<string | undefined>(undefined);
  const [shown, show] = useState<string>();

  function takeDraft(): Value | undefined {
    const typed = draft.current;
    draft.current = undefined;
    show(undefined);
    return typed === undefined || typed === text ? undefined : parse(typed);
  }

  function commit(): void {
    const typed = draft.current?.trim();
    const value = takeDraft();
    if (value !== undefined) {
      dismiss(FIELD_TOPIC);
      onChange(value);
    } else if (typed && typed !== text && whyNot)
      notify({ title: `${label} cannot be “${typed}”`, details: [whyNot(typed)], tone: 'warning', topic: FIELD_TOPIC });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const command = event.ctrlKey || event.metaKey;
    // Save, export and open should see what has been typed.
    if (event.key === 'Enter' || (command && 'seo'.includes(event.key))) commit();
    else if (direction && onStep) {
      event.preventDefault();
      onStep(direction * (event.shiftKey ? 10 : 1), takeDraft());
    } else if (draft.current !== undefined) {
      // Until the typing is handed over, Escape and undo belong to the field and not to the scene.
      if (event.key === 'Escape') {
        takeDraft();
        event.preventDefault();
      }
      event.stopPropagation();
    }
  }

  return (
    <input
      {...native}
      type="text"
      autocomplete="off"
      spellcheck={false}
      aria-label={label}
      aria-invalid={shown !== undefined && shown.length > 1 && parse(shown) === undefined}
      value={shown ?? text}
      onInput={(event) => show((draft.current = event.currentTarget.value))}
      onFocus={(event) => event.currentTarget.select()}
      onBlur={commit}
      onKeyDown={onKeyDown}
    />
  );
}

export function NameInput({
  value,
  ...input
}: Pick<TextInputProps<string>, 'label' | 'class' | 'onChange'> & { readonly value: string }): VNode {
  return <TextInput {...input} text={value} maxLength={120} parse={(text) => text.trim() || undefined} />;
}
