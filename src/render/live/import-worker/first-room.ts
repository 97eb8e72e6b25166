// Opens a room as a photographer would find it: daylight at its windows, and the exposure left to the meter.
import { degrees } from '../../../math/scalar.ts';
import type { EnvironmentSource, SceneDocument, SceneObject } from '../../../scene/document.ts';
import { NEW_SCENE_LIGHT } from '../../../scene/lighting/lighting-presets.ts';
import { ADDED_DAYLIGHT, ADDED_STUDIO, describeLamps, METERS_ROOM } from '../../../scene/opening/decisions.ts';
import { sameJson } from '../same-json.ts';
import type { Windows } from '../../windows.ts';
import type { Opening } from '../../../scene/opening/opening.ts';

type Decided = Pick<Opening, 'document' | 'decisions'>;

/** The share of all directions that windows must fill to light a room. */
const ENOUGH_WINDOWS = 0.004;
/** In degrees. It is low enough to reach well into a room, and slants across the windows. */
const SUN = { elevation: 32, slant: 30 };

function daylightAt({ towards }: Windows): EnvironmentSource {
  const azimuth = (Math.round(degrees(Math.atan2(towards.z, towards.x)) + SUN.slant) + 360) % 360;
  return { kind: 'sky', elevation: SUN.elevation, azimuth, turbidity: 2.5 };
}

const isAdded = (object: SceneObject): boolean => object.kind === 'light' && object.yieldsTo !== undefined;

export function firstRoom(
  { document: staged, decisions, shows }: Decided & Pick<Opening, 'shows'>,
  windows: Windows,
): Decided {
  const hasWindows = windows.share >= ENOUGH_WINDOWS;
  const { source } = staged.environment;
  const isStudio = sameJson(source, NEW_SCENE_LIGHT);
  const hasSky = hasWindows && source.kind !== 'none';
  // Raystep's own view may be of one room among many, of which some have no windows. Its lamps wait for the user's sky.
  const dropsLamps = hasSky && (shows === 'given' || !isStudio);
  const yieldsTo = hasWindows ? 'lamps or sky' : 'lamps';
  const objects = staged.objects.flatMap((object) =>
    !isAdded(object) ? [object] : dropsLamps ? [] : [{ ...object, yieldsTo } as const],
  );
  // A studio joins a file's own light only if that is a sun, and then gives way to a sky that has none.
  const sky: EnvironmentSource = decisions.includes(ADDED_STUDIO)
    ? { kind: 'preset', name: 'overcast' }
    : daylightAt(windows);
  const getsSky = isStudio && hasWindows;
  const document: SceneDocument = {
    ...staged,
    objects,
    environment: getsSky ? { source: sky, rotation: 0, strength: 1 } : staged.environment,
    background: { ...staged.background, kind: 'environment' },
    display: { ...staged.display, autoExposure: true },
  };
  const undone = [getsSky && ADDED_STUDIO, dropsLamps && describeLamps(staged.objects.filter(isAdded).length)];
  const kept = decisions.filter((decision) => !undone.includes(decision));
  return { document, decisions: [...kept, ...(getsSky ? [ADDED_DAYLIGHT] : []), METERS_ROOM] };
}
