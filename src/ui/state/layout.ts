// Which parts of the interface are showing.
import { signal } from '@preact/signals';
import { dismissPassing } from '../notices/toasts.ts';

export type Tab = 'objects' | 'lighting' | 'camera' | 'rendering' | 'rays';
export type DialogName = 'scenes' | 'save' | 'export' | 'shortcuts' | 'report';

export const tab = signal<Tab>('objects');

/** The width is the one in the style sheets. */
const narrow = matchMedia('(max-width: 720px)');
export const phone = signal(narrow.matches);
narrow.addEventListener('change', () => (phone.value = narrow.matches));

/** On a phone the panel is a sheet, which starts lowered. */
export const panelOpen = signal(!phone.value);

export const dialog = signal<DialogName>();

export function showTab(next: Tab): void {
  tab.value = next;
  panelOpen.value = true;
}

export const toggleInspector = (): void => showTab(tab.value === 'rays' ? 'objects' : 'rays');

export function togglePanel(): void {
  panelOpen.value = !panelOpen.value;
}

export function openDialog(name: DialogName): void {
  dismissPassing();
  dialog.value = name;
}

export function closeDialog(): void {
  dialog.value = undefined;
}
