// A click can close a dialog or shorten a list. The second click of a double-click must not then work whatever has come
// to lie under the pointer.

/** A label and its input are one control. */
function controlOf(target: EventTarget | null): Element | undefined {
  if (!(target instanceof Element)) return undefined;
  return target.closest('label') ?? target.closest('button, summary') ?? target;
}

export function ignoreStrayClicks(): void {
  let first: Element | undefined;
  function guard(event: MouseEvent): void {
    if (event.detail === 1) first = controlOf(event.target);
    if (event.detail < 2 || controlOf(event.target) === first) return;
    event.preventDefault();
    event.stopPropagation();
  }
  for (const type of ['mousedown', 'click'] as const) addEventListener(type, guard, { capture: true });
}
