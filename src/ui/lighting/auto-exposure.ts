// Meters the open scene again whenever its lighting changes, for as long as its exposure is automatic.
import type { SceneDocument } from '../../scene/document.ts';
import { rewrite } from '../../scene/editing/history.ts';
import { areLitAlike } from '../../scene/opening/yielding.ts';
import { liveView } from '../state/renderer.ts';
import { history, scene, sitting } from '../state/scene.ts';

/** A slider that is being dragged is left to come to rest. */
const REST_MS = 250;
/** In stops. A smaller change is the meter's own noise. */
const LEAST_CHANGE = 0.25;

/** For each state met so far, whether its reading is still to come. Undo and redo meter nothing twice. */
const isDue = new WeakMap<SceneDocument, boolean>();
let timer: ReturnType<typeof setTimeout> | undefined;

/** The reading belongs to the step that changed the light, so it adds no step of its own. */
async function meter(): Promise<void> {
  const metered = scene.value;
  const isMetered = (document: SceneDocument): boolean =>
    document.display.autoExposure === true && areLitAlike(document, metered);
  if (!isDue.get(metered)) return;
  const exposure = await liveView().meter();
  // The renderer may have gone on to other lighting, which has a reading of its own under way.
  if (!isMetered(scene.value)) return;
  const isWorthIt = Math.abs(exposure - scene.value.display.exposure) >= LEAST_CHANGE;
  history.value = rewrite(history.value, (work) => {
    const { document: due } = work;
    if (!isDue.get(due) || !isMetered(due)) return work;
    const document = isWorthIt ? { ...due, display: { ...due.display, exposure } } : due;
    isDue.set(document, false);
    return { ...work, document };
  });
}

export function keepExposed(): void {
  let [before, lastSitting] = [scene.value, sitting.value];
  isDue.set(before, false);
  scene.subscribe((document) => {
    const isOpened = sitting.value !== lastSitting;
    const isFromFile = sitting.value.opened !== undefined && sitting.value.kept.value.document === undefined;
    const isChanged = isDue.get(before) === true || !before.display.autoExposure || !areLitAlike(before, document);
    if (!isDue.has(document))
      isDue.set(document, document.display.autoExposure === true && (isOpened ? isFromFile : isChanged));
    [before, lastSitting] = [document, sitting.value];
    if (!isDue.get(document)) return;
    clearTimeout(timer);
    // A scene that cannot be rendered has a notice already.
    timer = setTimeout(() => void meter().catch(() => undefined), isOpened ? 0 : REST_MS);
  });
}
