// An FBX file's takes: which curves drive which properties, and what the properties then are at a time.
import { lerp } from '../../math/scalar.ts';
import { vec3 } from '../../math/vector.ts';
import type { Player } from '../source/clips.ts';
import { valueAt, type Key } from '../source/keys.ts';
import { channelKeys, curveKeys, ticksPerSecond } from './curves.ts';
import { objectsOf, type FbxDocument, type FbxObject } from './objects.ts';
import { childOf, childrenOf, numberOf, textIn, textOf, type FbxRecord } from './records.ts';
import type { Moment } from './transforms.ts';

/** What one layer does to one property. */
interface Drive {
  /** For each of the property's numbers. One with no keys is left as it is. */
  readonly curves: readonly (readonly Key[])[];
  readonly weight: number;
  readonly isAdditive: boolean;
}

const AXES = ['X', 'Y', 'Z'];
const OLD_TRANSFORMS: Partial<Record<string, string>> = { T: 'Lcl Translation', R: 'Lcl Rotation', S: 'Lcl Scaling' };

const orConstant = (keys: Key[], value: number): Key[] =>
  keys.length > 0 || !Number.isFinite(value) ? keys : [{ time: 0, value, path: 'hold' }];

export class Take implements Player<Moment> {
  readonly name: string;
  readonly #drives = new Map<FbxObject, Map<string, Drive[]>>();
  readonly #stated: readonly number[];
  #keyed = [Infinity, -Infinity];

  /** `stated` is the start and the end that the file gives, in seconds. */
  constructor(name: string, stated: readonly number[]) {
    this.name = name || 'Take';
    this.#stated = stated;
  }

  /** The start and the end. Where the file gives none, they are those of the keys. */
  get span(): readonly number[] {
    return (
      [this.#stated, this.#keyed].find(([start, end]) => end > start) ?? [this.#stated[0] || 0, this.#stated[0] || 0]
    );
  }

  /** The objects with a property that changes in the course of the take. */
  get changed(): FbxObject[] {
    const changes = ({ curves }: Drive): boolean =>
      curves.some((keys) => keys.some(({ value }) => value !== keys[0].value));
    return [...this.#drives]
      .filter(([, drives]) => [...drives.values()].flat().some(changes))
      .map(([object]) => object);
  }

  add(object: FbxObject, property: string, drive: Drive): void {
    const drives = this.#drives.get(object) ?? new Map<string, Drive[]>();
    this.#drives.set(object, drives.set(property, [...(drives.get(property) ?? []), drive]));
    for (const keys of drive.curves.filter(({ length }) => length > 1)) {
      this.#keyed = [Math.min(this.#keyed[0], keys[0].time), Math.max(this.#keyed[1], keys[keys.length - 1].time)];
    }
  }

  at(time: number, onCurve?: (keys: readonly Key[]) => void): Moment {
    const layered = (drives: readonly Drive[], name: string, component: number, atRest: number): number =>
      drives.reduce((below, { curves, weight, isAdditive }) => {
        const keys = curves.at(component);
        if (!keys?.length) return below;
        onCurve?.(keys);
        const value = valueAt(keys, time);
        if (!isAdditive) return lerp(below, value, weight);
        return name === 'Lcl Scaling' ? below * lerp(1, value, weight) : below + weight * value;
      }, atRest);
    return {
      number: (object, name, fallback) =>
        layered(this.#drives.get(object)?.get(name) ?? [], name, 0, object.number(name, fallback)),
      vector: (object, name, fallback) => {
        const [drives, atRest] = [this.#drives.get(object)?.get(name), object.vector(name, fallback)];
        return drives
          ? vec3(
              layered(drives, name, 0, atRest.x),
              layered(drives, name, 1, atRest.y),
              layered(drives, name, 2, atRest.z),
            )
          : atRest;
      },
    };
  }
}

/** From 7.0 on: a stack has layers, a layer has a node for each property, and a node has a curve for each number. */
function stackTake(stack: FbxObject, document: FbxDocument): Take {
  const take = new Take(
    stack.name,
    ['LocalStart', 'LocalStop'].map((name) => stack.number(name, 0) / ticksPerSecond(document)),
  );
  stack.linked('AnimationLayer').forEach((layer, level) => {
    if (layer.number('Mute', 0)) return;
    const blending = {
      weight: level === 0 ? 1 : layer.number('Weight', 100) / 100,
      isAdditive: level > 0 && layer.number('BlendMode', 0) === 0,
    };
    for (const node of layer.linked('AnimationCurveNode')) {
      const links = node.sources.filter(({ object }) => object.kind === 'AnimationCurve');
      const known = new Set(
        [...node.properties.keys(), ...links.map(({ property = '' }) => property)].filter((name) =>
          name.startsWith('d|'),
        ),
      );
      const names = AXES.some((axis) => known.has(`d|${axis}`)) ? AXES.map((axis) => `d|${axis}`) : [...known];
      const curves = names.map((name) => {
        const curve = links.find(({ property }) => property === name)?.object;
        return orConstant(curve ? curveKeys(curve.record, document) : [], node.number(name, NaN));
      });
      for (const { object, property } of node.destinations)
        if (property !== undefined) take.add(object, property, { curves, ...blending });
    }
  });
  return take;
}

/** Before 7.0: a take has a tree of channels for each object. */
function channelTake(record: FbxRecord, document: FbxDocument): Take {
  const stated = (childOf(record, 'LocalTime') ?? childOf(record, 'ReferenceTime'))?.values ?? [];
  const take = new Take(
    textOf(record.values[0]),
    stated.map((time) => numberOf(time) / ticksPerSecond(document)),
  );
  const nameOf = (channel: FbxRecord): string => textOf(channel.values[0]);
  const keysOf = (channel: FbxRecord | undefined): Key[] =>
    channel ? orConstant(channelKeys(channel, document), parseFloat(textIn(channel, 'Default'))) : [];
  for (const owner of record.children) {
    const object = document.objects.get(nameOf(owner));
    if (!object) continue;
    for (const channel of childrenOf(owner, 'Channel').flatMap((each) =>
      nameOf(each) === 'Transform' ? childrenOf(each, 'Channel') : [each],
    )) {
      const axes = childrenOf(channel, 'Channel');
      const curves =
        axes.length > 0 ? AXES.map((axis) => keysOf(axes.find((each) => nameOf(each) === axis))) : [keysOf(channel)];
      take.add(object, OLD_TRANSFORMS[nameOf(channel)] ?? nameOf(channel), { curves, weight: 1, isAdditive: false });
    }
  }
  return take;
}

/** Each is read when its function is called, so that only one take's keys are in memory at a time. */
export function takesOf(document: FbxDocument): (() => Take)[] {
  if (document.version >= 7000)
    return objectsOf(document, 'AnimationStack').map((stack) => () => stackTake(stack, document));
  return childrenOf(childOf(document.root, 'Takes'), 'Take').map((record) => () => channelTake(record, document));
}
