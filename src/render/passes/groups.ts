// Which of a scene's light groups a render keeps apart.
import type { PackedScene } from '../../packing/packed-scene.ts';
import type { Display } from '../../scene/document.ts';
import { gainIn, groupNamed, isChanged, MOST_LIVE_GROUPS } from '../../scene/lighting/light-groups.ts';
import { readPass, type PassChoice } from '../../scene/passes.ts';

export interface KeptGroup {
  readonly name: string;
  /** What kernels know it by. */
  readonly number: number;
}

/** Every four cost another trace. The light of any more is left in one layer. */
const MOST_LAYERED_GROUPS = 16;

/** Those that are relit or `named`, and as many of the strongest others as make `count`, in the scene's order. */
function choose({ lightGroups }: PackedScene, display: Display, count: number, named?: string): KeptGroup[] {
  const all = lightGroups.flatMap(({ name, lights }, number) =>
    lights.length > 0 || name === named ? { name, number } : [],
  );
  const isNeeded = ({ name }: KeptGroup): boolean => name === named || isChanged(gainIn(display, name));
  const powerOf = ({ number }: KeptGroup): number => lightGroups[number].power;
  const others = all.filter((group) => !isNeeded(group)).toSorted((a, b) => powerOf(b) - powerOf(a) || 0);
  const left = new Set(others.slice(Math.max(count - (all.length - others.length), 0)));
  return all.filter((group) => !left.has(group));
}

export const liveGroups = (scene: PackedScene, display: Display): KeptGroup[] | undefined =>
  display.lightMix && choose(scene, display, MOST_LIVE_GROUPS);

export function stillGroups(scene: PackedScene, display: Display, { pass, passes }: PassChoice): KeptGroup[] {
  const { kind, name = '' } = readPass(pass) ?? {};
  const names = scene.lightGroups.map((group) => group.name);
  const count = passes?.includes('lights') ? MOST_LAYERED_GROUPS : 0;
  return choose(scene, display, count, kind === 'lights' ? groupNamed(name, names) : undefined);
}
