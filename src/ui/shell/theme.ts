// Light or dark: the system's choice, until the user makes another.
import { signal } from '@preact/signals';
import { readPreference, writePreference } from '../state/preferences.ts';

const systemDark = matchMedia('(prefers-color-scheme: dark)');

export const dark = signal(false);

function show(choice: string | undefined): void {
  dark.value = choice === undefined ? systemDark.matches : choice === 'dark';
  document.documentElement.dataset.theme = dark.value ? 'dark' : 'light';
  // An installed app's title bar takes this colour.
  document
    .querySelector('meta[name=theme-color]')
    ?.setAttribute('content', getComputedStyle(document.body).backgroundColor);
}

/** Choosing what the system has goes back to following it. */
export function toggleTheme(): void {
  const choice = dark.value !== systemDark.matches ? undefined : dark.value ? 'light' : 'dark';
  writePreference('theme', choice);
  show(choice);
}

export function followTheme(): void {
  const refresh = (): void => show(readPreference('theme'));
  systemDark.addEventListener('change', refresh);
  refresh();
}
