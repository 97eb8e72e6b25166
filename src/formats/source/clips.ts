// Makes a clip from a format's own animation. A `Moment` is whatever that format needs to read its properties at one
// time.
import type { Affine } from '../../math/matrix.ts';
import type { Lens } from '../../scene/model.ts';
import type { Clip, Track } from '../../scene/motion/motion.ts';
import type { Reading } from '../reading/reading.ts';
import { momentsOf, type Key } from './keys.ts';
import { validIntensity, type SourceLight } from './light.ts';
import { Recording } from './recording.ts';
import type { Frame } from './rig.ts';
import { SourceScene } from './scene.ts';

/** Something in the model that follows from the file's properties, and so may be animated. */
export type Dependent<Moment> =
  /**
   * `isMatrix` says that the file has the transform as a matrix. Blending two of those would shrink the node, so it
   * turns from key to key.
   */
  | { readonly node: number; readonly transform: (moment: Moment) => Affine; readonly isMatrix?: boolean }
  | { readonly node: number; readonly isShown: (moment: Moment) => boolean }
  | { readonly targets: readonly Pick<Track, 'target' | 'first'>[]; readonly numbers: (moment: Moment) => number[] };

export interface Player<Moment> {
  readonly name: string;
  /** The start and the end, in seconds. */
  readonly span: readonly number[];
  /** `onCurve` hears of each curve that is used. */
  at(time: number, onCurve?: (keys: readonly Key[]) => void): Moment;
}

function record<Moment>(dependent: Dependent<Moment>, player: Player<Moment>, recording: Recording): void {
  const [start, end] = player.span;
  const curves = new Set<readonly Key[]>();
  const evaluate =
    'transform' in dependent ? dependent.transform : 'isShown' in dependent ? dependent.isShown : dependent.numbers;
  evaluate(player.at(start, (keys) => curves.add(keys)));
  if (curves.size === 0) return;

  const moments = momentsOf(curves, start, end);
  if ('transform' in dependent) {
    const keysOnly =
      dependent.isMatrix && [...curves].every((keys) => keys.every(({ path }) => typeof path === 'string'));
    recording.transform(dependent.node, moments, (time) => dependent.transform(player.at(time)), keysOnly);
  } else if ('isShown' in dependent)
    recording.visibility(dependent.node, moments, (time) => dependent.isShown(player.at(time)));
  else recording.numbers(dependent.targets, moments, (time) => dependent.numbers(player.at(time)));
}

/** `fraction` is how far along the file's clips this one is. */
export async function clipOf<Moment>(
  player: Player<Moment>,
  dependents: readonly Dependent<Moment>[],
  reading: Reading,
  fraction: number,
): Promise<Clip> {
  const [start, end] = player.span;
  const recording = new Recording(start, reading);
  for (const dependent of dependents) {
    await reading.progress('Reading animation', fraction);
    record(dependent, player, recording);
  }
  return { name: player.name, duration: end - start, tracks: recording.tracks };
}

/** Adds a light to a scene, and gives its settings for clips to drive. */
export function addDrivenLight<Moment>(
  scene: SourceScene,
  where: { readonly name: string; readonly node: number; readonly frame: Frame },
  lightAt: (moment: Moment) => SourceLight,
  atRest: Moment,
): Dependent<Moment>[] {
  const index = scene.lights.push({ ...lightAt(atRest), ...where }) - 1;
  return (['color', 'intensity', 'innerAngle', 'outerAngle'] as const).map((property) => ({
    targets: [{ target: { kind: 'light', index, property } }],
    numbers: (moment) => {
      const value = lightAt(moment).light[property];
      return typeof value === 'number' ? [validIntensity(value)] : [value.x, value.y, value.z];
    },
  }));
}

/** Adds a camera, and gives its zoom for clips to drive. */
export function addDrivenCamera<Moment>(
  scene: SourceScene,
  frame: Frame,
  lensAt: (moment: Moment) => Lens,
  atRest: Moment,
): Dependent<Moment>[] {
  const sizeOf = (lens: Lens): number => (lens.projection === 'perspective' ? lens.yfov : lens.height);
  const property = lensAt(atRest).projection === 'perspective' ? 'yfov' : 'height';
  const index = scene.addCamera(lensAt(atRest), frame);
  if (index === undefined) return [];
  return [
    { targets: [{ target: { kind: 'camera', index, property } }], numbers: (moment) => [sizeOf(lensAt(moment))] },
  ];
}
