// Arrow keys, Home and End within a group of buttons, as in a menu or a row of tabs.

/** For a key handler on the group. Returns the button that got the focus, if the key was one of these. */
export function moveFocus(event: KeyboardEvent, previousKey: string, nextKey: string): HTMLButtonElement | undefined {
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
  const current = buttons.findIndex((button) => button === document.activeElement);
  const index = { [previousKey]: current - 1, [nextKey]: (current + 1) % buttons.length, Home: 0, End: -1 }[event.key];
  if (index === undefined) return undefined;
  event.preventDefault();
  const button = buttons.at(index);
  button?.focus();
  return button;
}
