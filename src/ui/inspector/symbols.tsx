// The names of the camera's vectors, set as in a textbook.
import type { VNode } from 'preact';

/** `name` is written as in the docs: 'p_1m' has the subscript 1m. */
export function MathName({ name }: { readonly name: string }): VNode {
  const [letter, subscript] = name.split('_');
  return (
    <span class="math">
      {letter}
      {subscript && <sub>{subscript}</sub>}
    </span>
  );
}

export function MathLabel({ name, x, y }: { readonly name: string; readonly x: number; readonly y: number }): VNode {
  const [letter, subscript] = name.split('_');
  return (
    <text class="math" x={x} y={y}>
      {letter}
      {subscript && <tspan dy="3.5">{subscript}</tspan>}
    </text>
  );
}
