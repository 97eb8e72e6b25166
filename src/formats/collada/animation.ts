// Collada's animation: channels that drive numbers of elements, and the clips that group them.
import type { Player } from '../source/clips.ts';
import { valueAt, type Handle, type Key } from '../source/keys.ts';
import type { Reading } from '../reading/reading.ts';
import { byId } from './library.ts';
import { arrayOf, namesFor, valuesFor } from './sources.ts';
import type { Moment } from './transforms.ts';
import type { XmlElement } from './xml.ts';

/** Curves for some of an element's numbers, from `first` on. */
interface Drive {
  readonly element: XmlElement;
  readonly first: number;
  readonly curves: readonly (readonly Key[])[];
}

const MEMBERS: Partial<Record<string, number>> = { X: 0, Y: 1, Z: 2, W: 3, R: 0, G: 1, B: 2, ANGLE: 3 };
const PLAYED = /^(matrix|translate|rotate|scale|lookat|skew|float_array)$/;

/**
 * A target is an id, then sids after slashes, then perhaps `.X`, `(3)` or `(column)(row)`. Ids and sids may hold dots
 * too.
 */
function targetOf(channel: XmlElement, size: number): Omit<Drive, 'curves'> | undefined {
  const [, path = '', member, column, row] =
    /^(.*?)(?:\.([XYZWRGB]|ANGLE)|\((\d+)\)(?:\((\d+)\))?)?$/s.exec(channel.attributes.target ?? '') ?? [];
  const [id, ...sids] = path.split('/');
  const within = (parent: XmlElement | undefined, sid: string): XmlElement | undefined => {
    const isMeant = ({ attributes }: XmlElement): boolean => attributes.sid === sid;
    return parent?.children.find(isMeant) ?? parent?.family().find(isMeant);
  };
  const found = channel.document.ids
    .get(id)
    ?.map((start) => sids.reduce(within, start))
    .find(Boolean);
  const element = found?.name === 'source' ? arrayOf(found) : found;
  // A rotation that is given a single number is given its angle.
  const unnamed = element?.name === 'rotate' && size === 1 ? 3 : 0;
  return element && { element, first: MEMBERS[member] ?? Number(column ?? unnamed) + 4 * Number(row ?? 0) };
}

const isOfOptics = ({ document, attributes }: XmlElement): boolean =>
  byId(document, attributes.target?.split('/')[0], 'camera', 'light') !== undefined;

function curvesOf(sampler: XmlElement): Key[][] {
  const [times, values, arriving, leaving] = ['INPUT', 'OUTPUT', 'IN_TANGENT', 'OUT_TANGENT'].map((semantic) =>
    valuesFor(sampler, semantic),
  );
  const modes = namesFor(sampler, 'INTERPOLATION');
  const size = times.length > 0 ? Math.floor(values.length / times.length) : 0;

  return Array.from({ length: size }, (_, component) => {
    /**
     * A Bézier tangent is its control point, and a Hermite one three times the way there. Old files give only the value
     * of either.
     */
    const handle = (tangents: Float64Array, key: number, other: number, mode: string): Handle => {
      const at = key * size + component;
      const hasTimes = tangents.length >= 2 * values.length;
      const [third, value] = [(times[other] - times[key]) / 3, tangents[hasTimes ? 2 * at + 1 : at]];
      if (mode === 'HERMITE') return [third, (Math.sign(other - key) * value) / 3];
      return [hasTimes ? tangents[2 * at] - times[key] : third, value - values[at]];
    };
    const pathOf = (key: number): Key['path'] => {
      const mode = modes[key] ?? modes[0];
      if (mode === 'STEP') return 'hold';
      if ((mode !== 'BEZIER' && mode !== 'HERMITE') || key + 1 === times.length) return 'line';
      const path = { leaving: handle(leaving, key, key + 1, mode), arriving: handle(arriving, key + 1, key, mode) };
      return [...path.leaving, ...path.arriving].every(Number.isFinite) ? path : 'line';
    };
    const keys = Array.from(times, (time, key) => ({ time, value: values[key * size + component], path: pathOf(key) }));
    return keys.filter(({ time, value }) => Number.isFinite(time + value));
  });
}

function drivesOf(animations: readonly XmlElement[], reading: Reading): Drive[] {
  const channels = new Set(
    animations.flatMap((animation) => animation.family()).filter(({ name }) => name === 'channel'),
  );
  return [...channels].flatMap((channel) => {
    const sampler = byId(channel.document, channel.attributes.source, 'sampler');
    const curves = sampler ? curvesOf(sampler) : [];
    const target = targetOf(channel, curves.length);
    if (target && (PLAYED.test(target.element.name) || isOfOptics(channel))) return [{ ...target, curves }];
    if (curves.some((keys) => keys.some(({ value }) => value !== keys[0].value))) {
      reading.warn('Animation of anything but transforms, morph weights, cameras and lights was left out.');
    }
    return [];
  });
}

function playerOf(clip: XmlElement | undefined, drives: readonly Drive[]): Player<Moment> {
  const curves = drives.flatMap((drive) => drive.curves).filter(({ length }) => length > 0);
  const stated = ['start', 'end'].map((name) => parseFloat(clip?.attributes[name] ?? ''));
  const start = Number.isFinite(stated[0])
    ? stated[0]
    : curves.reduce((first, keys) => Math.min(first, keys[0].time), 0);
  const end =
    stated[1] > start && stated[1] < Infinity
      ? stated[1]
      : curves.reduce((last, keys) => Math.max(last, keys[keys.length - 1].time), start);
  const byElement = new Map<XmlElement, Drive[]>();
  for (const drive of drives) byElement.set(drive.element, [...(byElement.get(drive.element) ?? []), drive]);
  return {
    name: clip?.label || 'Animation',
    span: [start, end],
    at: (time, onCurve) => (element) => {
      const own = byElement.get(element);
      if (!own) return element.numbers;
      const numbers = element.numbers.slice();
      for (const drive of own) {
        drive.curves.forEach((keys, i) => {
          if (keys.length === 0) return;
          onCurve?.(keys);
          numbers[drive.first + i] = valueAt(keys, time);
        });
      }
      return numbers;
    },
  };
}

/**
 * One for each of the document's clips, or one for all its animation if it has none. Each reads its keys when it is
 * called.
 */
export function playersOf(root: XmlElement, reading: Reading): (() => Player<Moment>)[] {
  const clips = root.all('library_animation_clips').flatMap((library) => library.all('animation_clip'));
  if (clips.length === 0) return [() => playerOf(undefined, drivesOf(root.all('library_animations'), reading))];
  const animationsOf = (clip: XmlElement): XmlElement[] =>
    clip.all('instance_animation').flatMap(({ attributes }) => byId(root.document, attributes.url, 'animation') ?? []);
  return clips.map((clip) => () => playerOf(clip, drivesOf(animationsOf(clip), reading)));
}
