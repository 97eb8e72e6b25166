// What is selected, and where it is in the world.
import { computed, effect, signal } from '@preact/signals';
import { isEmpty, transformBounds, type Bounds } from '../../math/bounds.ts';
import { determinant, invert, multiply } from '../../math/matrix.ts';
import type { SceneObject } from '../../scene/document.ts';
import { findObject } from '../../scene/editing/edits.ts';
import { placementOf } from '../../scene/editing/placement.ts';
import { liveView } from './renderer.ts';
import { scene, sitting } from './scene.ts';

interface Selection {
  readonly id: string;
  /** The paths of some of a model's parts. With none, it is the whole. */
  readonly parts: readonly string[];
}

export const selection = signal<Selection>();
export const selectedObject = computed(() => findObject(scene.value, selection.value?.id));

export function select(id: string | undefined, parts: readonly string[] = []): void {
  selection.value = id === undefined ? undefined : { id, parts };
}

const measured = signal<{ readonly object: SceneObject; readonly bounds: Bounds }>();

/** Measuring takes a trip to a worker, so the last measurement is carried along while the object is dragged. */
export const selectedBounds = computed(() => {
  const [object, last] = [selectedObject.value, measured.value];
  if (!object || last?.object.id !== object.id || isEmpty(last.bounds)) return undefined;
  const before = placementOf(last.object);
  return determinant(before) === 0
    ? last.bounds
    : transformBounds(multiply(placementOf(object), invert(before)), last.bounds);
});

const SETTLE_MS = 40;

async function measure(object: SceneObject): Promise<void> {
  await liveView().ready();
  const bounds = await liveView().boundsOf(object.id);
  if (selectedObject.peek() === object) measured.value = { object, bounds };
}

export function trackSelection(): void {
  sitting.subscribe(() => select(undefined));
  effect(() => {
    const object = selectedObject.value;
    // A scene that cannot be packed has its own notice; here it only means that there is no box to draw.
    const timer = object && setTimeout(() => void measure(object).catch(() => (measured.value = undefined)), SETTLE_MS);
    return () => clearTimeout(timer);
  });
}
