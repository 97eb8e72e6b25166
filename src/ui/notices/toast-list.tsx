// Draws the notices.
import { CircleAlert, TriangleAlert, X } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Button } from '../controls/button.tsx';
import './notices.css';
import { choose, dismiss, isPassing, toasts, topicOf, type Toast } from './toasts.ts';

const BRIEF_MS = 4000;
const LONG_MS = 10_000;
const MOST_DETAILS = 2;

function ToastCard({ toast }: { readonly toast: Toast }): VNode {
  const { title, details = [], tone, actions = [] } = toast;
  const [held, setHeld] = useState(false);
  const [mostDetails, setMostDetails] = useState(MOST_DETAILS);
  const close = (): void => dismiss(topicOf(toast));

  useEffect(() => {
    if (held || !isPassing(toast)) return undefined;
    const timer = setTimeout(close, details.length + actions.length > 0 ? LONG_MS : BRIEF_MS);
    return () => clearTimeout(timer);
  }, [toast, held]);

  const hold = (): void => setHeld(true);
  const release = (): void => setHeld(false);
  const Icon = tone === 'error' ? CircleAlert : TriangleAlert;
  return (
    <div
      class={`toast ${tone ?? ''}`}
      role={tone === 'error' ? 'alert' : undefined}
      onPointerEnter={hold}
      onPointerLeave={release}
      onFocusIn={hold}
      onFocusOut={release}
    >
      {tone && <Icon size={16} aria-hidden="true" />}
      <div class="toast-text">
        <p>{title}</p>
        {details.slice(0, mostDetails).map((detail) => (
          <p key={detail} class="hint">
            {detail}
          </p>
        ))}
        {details.length > mostDetails && (
          <Button
            label={`Show ${details.length - mostDetails} more`}
            look="quiet"
            onClick={() => setMostDetails(Infinity)}
          />
        )}
      </div>
      <div class="cluster end">
        {actions.map((action) => (
          <Button key={action.label} label={action.label} onClick={() => choose(toast, action)} />
        ))}
        <Button label="Dismiss" icon={X} look="icon" onClick={close} />
      </div>
    </div>
  );
}

export function ToastList({ except = [] }: { readonly except?: readonly Toast[] }): VNode {
  return (
    <div class="toasts" role="log" aria-label="Notices">
      {toasts.value
        .filter((toast) => !except.includes(toast))
        // Only the first few may be in view, so those that wait for an answer come first, and then the newest.
        .toReversed()
        .toSorted((a, b) => Number(isPassing(a)) - Number(isPassing(b)))
        .map((toast) => (
          <ToastCard key={topicOf(toast)} toast={toast} />
        ))}
    </div>
  );
}
