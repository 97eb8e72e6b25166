// Draws the notices.
import { CircleAlert, TriangleAlert, X } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button } from '../controls/button.tsx';
import './notices.css';
import { choose, dismiss, isPassing, toasts, topicOf, type Toast } from './toasts.ts';

const BRIEF_MS = 4000;
const LONG_MS = 10_000;
const MOST_DETAILS = 2;
/** Takes in a card's shadow, and stops short of the next card's. */
const SHADOW = 4;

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

/** Cuts the list off after the last whole card that its style leaves room for. Returns how many are beyond that. */
function fitWholeCards(list: HTMLElement, showsAll: boolean): number {
  list.style.maxHeight = '';
  const cards = Array.from(list.children) as HTMLElement[];
  const endOf = (card: HTMLElement): number => card.offsetTop + card.offsetHeight + SHADOW;
  const fitting = cards.filter((card, index) => index === 0 || endOf(card) <= list.clientHeight);
  if (showsAll || fitting.length === cards.length) list.style.maxHeight = 'none';
  else list.style.maxHeight = `${endOf(fitting.at(-1)!)}px`;
  return showsAll ? 0 : cards.length - fitting.length;
}

export function ToastList({ except = [] }: { readonly except?: readonly Toast[] }): VNode {
  const list = useRef<HTMLDivElement>(null);
  const [beyond, setBeyond] = useState(0);
  const [showsAll, setShowsAll] = useState(false);
  // Those that wait for an answer come first, and then the newest.
  const shown = toasts.value
    .filter((toast) => !except.includes(toast))
    .toReversed()
    .toSorted((a, b) => Number(isPassing(a)) - Number(isPassing(b)));

  useLayoutEffect(() => {
    const element = list.current!;
    const fit = (): void => setBeyond(fitWholeCards(element, showsAll));
    if (shown.length < 2) setShowsAll(false);
    fit();
    const observer = new ResizeObserver(() => requestAnimationFrame(fit));
    for (const watched of [element.parentElement!.parentElement!, ...element.children]) observer.observe(watched);
    return () => observer.disconnect();
  }, [toasts.value, showsAll]);

  return (
    <div class="notices">
      <div ref={list} class="toasts" role="log" aria-label="Notices">
        {shown.map((toast) => (
          <ToastCard key={topicOf(toast)} toast={toast} />
        ))}
      </div>
      {beyond > 0 && <Button label={`${beyond} more`} class="more-notices" onClick={() => setShowsAll(true)} />}
    </div>
  );
}
