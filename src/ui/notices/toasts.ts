// Short notices that do not interrupt, and the one way that a failed action is reported.
import { signal } from '@preact/signals';
import { messageOf } from '../../formats/errors.ts';

export interface ToastAction {
  readonly label: string;
  readonly run: () => void;
  /** For an action that may come to nothing, as a file picker can. Others take the notice away. */
  readonly keepsNotice?: boolean;
}

export interface Toast {
  readonly title: string;
  readonly details?: readonly string[];
  readonly tone?: 'warning' | 'error';
  readonly actions?: readonly ToastAction[];
  /** Errors stay in any case; other notices leave by themselves unless this is set. */
  readonly stays?: boolean;
  /** A notice replaces an earlier one on the same topic. The title, unless given. */
  readonly topic?: string;
}

const MOST_SHOWN = 4;

export const toasts = signal<readonly Toast[]>([]);

export const topicOf = (toast: Toast): string => toast.topic ?? toast.title;

export const isPassing = (toast: Toast): boolean => !toast.stays && toast.tone !== 'error';

function remove(toast: Toast): void {
  toasts.value = toasts.peek().filter((other) => other !== toast);
}

export function dismiss(topic: string): void {
  const toast = toasts.peek().find((each) => topicOf(each) === topic);
  if (toast) remove(toast);
}

export function choose(toast: Toast, action: ToastAction): void {
  if (!action.keepsNotice) remove(toast);
  action.run();
}

export function notify(toast: Toast): void {
  dismiss(topicOf(toast));
  const shown = toasts.peek();
  // One that stays is waiting for an answer, and is never pushed out.
  const oldest = shown.find(isPassing);
  if (shown.length >= MOST_SHOWN && oldest) remove(oldest);
  toasts.value = [...toasts.peek(), toast];
}

export function dismissPassing(): void {
  for (const toast of toasts.peek().filter(isPassing)) dismiss(topicOf(toast));
}

export const SCENE_WARNINGS = 'About this scene';

/** What is amiss with a scene comes from reading it and from packing it, and is gathered in one notice. */
export function warnAboutScene(warnings: readonly string[]): void {
  const title = SCENE_WARNINGS;
  const shown = toasts.peek().find((toast) => toast.title === title)?.details ?? [];
  if (warnings.length > 0) notify({ title, details: [...new Set([...shown, ...warnings])], tone: 'warning' });
}

export const isCancel = (error: unknown): boolean => error instanceof Error && error.name === 'AbortError';

/** Says what failed and why. What the user cancelled is no failure. */
export function reportFailure(title: string, error: unknown): void {
  if (isCancel(error)) return;
  notify({ title, details: [messageOf(error)], tone: 'error' });
}

/** Starts an action that nothing waits for. A new attempt clears the last one's failure. */
export function attempt(failure: string, action: () => Promise<unknown>): void {
  dismiss(failure);
  action().catch((error: unknown) => reportFailure(failure, error));
}
