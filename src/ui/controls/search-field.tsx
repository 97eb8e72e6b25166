// A field that narrows a list as it is typed in.
import { Search } from 'lucide-preact';
import type { VNode } from 'preact';
import type { FieldProps } from './fields.tsx';

export function SearchField({ label, value, onChange }: FieldProps<string>): VNode {
  return (
    <label class="field search grow">
      <Search size={14} aria-hidden="true" />
      <input
        type="text"
        role="searchbox"
        aria-label={label}
        placeholder={label}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </label>
  );
}
