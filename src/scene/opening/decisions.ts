// How the decisions that Raystep makes for the user are put into one line, and taken back.
import type { SceneDocument } from '../document.ts';
import type { Edit } from '../editing/edits.ts';
import { NEW_SCENE_LIGHT } from '../lighting/lighting-presets.ts';

/** Each decision is a few words that follow "Raystep". */
export function describeDecisions(decisions: readonly string[]): string {
  return `Raystep ${new Intl.ListFormat('en-GB').format(decisions)}.`;
}

export const describeExposure = (stops: number): string =>
  `set the exposure to ${stops > 0 ? '+' : '−'}${Math.abs(stops)}`;
export const describeLamps = (count: number): string => (count === 1 ? 'added a lamp' : `added ${count} lamps`);
export const ADDED_STUDIO = 'added studio light';
export const ADDED_DAYLIGHT = 'let daylight in';
export const METERS_ROOM = 'set the exposure to Auto';

export const inStudio: Edit = (document) => ({
  ...document,
  environment: { ...document.environment, source: NEW_SCENE_LIGHT },
  background: { ...document.background, kind: 'color' },
});

/**
 * Settings that the user has changed since stay as they are. The camera goes back in any case, as the model may stand
 * elsewhere.
 */
export function withoutDecisions({
  document: decided,
  asIs,
}: {
  readonly document: SceneDocument;
  readonly asIs: SceneDocument;
}): Edit {
  return (now) => {
    const chosen = <Key extends keyof SceneDocument>(key: Key): SceneDocument[Key] =>
      (now[key] === decided[key] ? asIs : now)[key];
    const settings = {
      environment: chosen('environment'),
      background: chosen('background'),
      floor: chosen('floor'),
      // The meter may have changed it since, which is no choice of the user's.
      display: now.display.autoExposure
        ? { ...now.display, exposure: asIs.display.exposure, autoExposure: false }
        : chosen('display'),
    };
    return { ...now, ...settings, objects: asIs.objects, camera: asIs.camera };
  };
}
