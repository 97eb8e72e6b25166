// What Raystep chose for a room gives way as the user makes choices of their own: its lamps, and its exposure.
import type { LightObject, SceneDocument, SceneObject } from '../document.ts';

const lampsOf = ({ objects }: SceneDocument): LightObject[] => objects.filter((object) => object.kind === 'light');

function withLampsYielded(before: SceneDocument, after: SceneDocument): SceneDocument {
  if (!lampsOf(after).some(({ yieldsTo }) => yieldsTo)) return after;
  const earlier = new Map(lampsOf(before).map((lamp) => [lamp.id, lamp]));
  const { source } = after.environment;
  const gotSky = source !== before.environment.source && source.kind !== 'none';
  const gotLamp = lampsOf(after).some(({ id, yieldsTo }) => !yieldsTo && !earlier.has(id));
  const objects = after.objects.flatMap((object): SceneObject[] => {
    if (object.kind !== 'light' || !object.yieldsTo) return [object];
    const { yieldsTo, ...own } = object;
    // One that the user has changed or copied is theirs.
    if (object !== earlier.get(object.id)) return [own];
    return gotLamp || (gotSky && yieldsTo === 'lamps or sky') ? [] : [object];
  });
  const isSame = objects.length === after.objects.length && objects.every((each, at) => each === after.objects[at]);
  return isSame ? after : { ...after, objects };
}

/** `after` is what an edit made of `before`. */
export function yielded(before: SceneDocument, after: SceneDocument): SceneDocument {
  const { autoExposure, ...display } = after.display;
  const isSet = autoExposure && before.display.autoExposure && display.exposure !== before.display.exposure;
  return withLampsYielded(before, isSet ? { ...after, display } : after);
}

const lightingOf = ({ environment, objects }: SceneDocument): unknown[] => [
  environment,
  ...objects.flatMap((object): unknown[] => {
    if (object.kind === 'model') return [object.hiddenLights, object.source];
    return object.kind === 'light' ? [object] : [];
  }),
];

/** Edits share all that they do not touch, so it is told by identity. */
export function areLitAlike(a: SceneDocument, b: SceneDocument): boolean {
  const [first, second] = [a, b].map(lightingOf);
  return first.length === second.length && first.every((each, index) => each === second[index]);
}
