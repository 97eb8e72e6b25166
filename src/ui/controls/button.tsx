// Buttons, with a caption or with only an icon.
import type { LucideIcon } from 'lucide-preact';
import type { ButtonHTMLAttributes, VNode } from 'preact';
import './controls.css';

type NativeProps = Pick<
  ButtonHTMLAttributes,
  'onClick' | 'disabled' | 'title' | 'popovertarget' | 'aria-pressed' | 'aria-haspopup' | 'aria-expanded'
>;

export interface ButtonProps extends NativeProps {
  readonly label: string;
  readonly icon?: LucideIcon;
  /** An `icon` button shows its label only as a tooltip. */
  readonly look?: 'plain' | 'quiet' | 'primary' | 'icon';
  readonly keys?: string;
  readonly class?: string;
  readonly submits?: boolean;
}

export function Button({
  label,
  icon: Icon,
  look = 'plain',
  keys,
  class: extra = '',
  submits,
  ...native
}: ButtonProps): VNode {
  const tooltip = keys ? `${label} (${keys})` : look === 'icon' ? label : undefined;
  return (
    <button
      type={submits ? 'submit' : 'button'}
      class={`button ${look} ${extra}`}
      aria-label={label}
      title={tooltip}
      {...native}
    >
      {Icon && <Icon size={16} aria-hidden="true" />}
      {look !== 'icon' && <span>{label}</span>}
    </button>
  );
}
