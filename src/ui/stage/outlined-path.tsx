// A line over the picture that shows against light and dark alike.
import type { VNode } from 'preact';

export function OutlinedPath({ d, class: kind }: { readonly d: string; readonly class: string }): VNode {
  return (
    <>
      <path class="halo" d={d} />
      <path class={`stroke ${kind}`} d={d} />
    </>
  );
}
