// Lights go by name: a lamp's, a glowing shape's or a glowing material's. Each is a group of its own unless the
// document gathers it into another, and the light mix says how each group has been changed since it was traced.
import { ONE, scale, type Vec3 } from '../../math/vector.ts';
import type { Display, LightGain, LightGroup, SceneDocument } from '../document.ts';
import { changeObject, changeSettings, findObject, type Edit } from '../editing/edits.ts';

export const ENVIRONMENT = 'environment';

/** The kernel that splits light takes so many groups at a time. */
export const GROUPS_A_TRACE = 4;
/** Past this, the live picture keeps a group apart only once it has been changed. */
export const MOST_LIVE_GROUPS = 2 * GROUPS_A_TRACE;

export const groupOf = ({ lightGroups = [] }: Pick<SceneDocument, 'lightGroups'>, light: string): string =>
  lightGroups.find(({ lights }) => lights.includes(light))?.name ?? light;

export const gainIn = ({ lightMix = [] }: Display, group: string): LightGain =>
  lightMix.find((gain) => gain.group === group) ?? { group, strength: 1, color: ONE };

export const factorOf = ({ strength, color }: LightGain): Vec3 => scale(color, strength);

export const isChanged = (gain: LightGain): boolean => Object.values(factorOf(gain)).some((factor) => factor !== 1);

/** The exact name wins over one in another letter case. Throws if there is neither. */
export function groupNamed(wanted: string, names: readonly string[]): string {
  const name = names.includes(wanted) ? wanted : names.find((each) => each.toLowerCase() === wanted.toLowerCase());
  if (name !== undefined) return name;
  const more = names.length > 20 ? `, and ${names.length - 20} more` : '';
  throw new Error(`There is no light group "${wanted}". There are: ${names.slice(0, 20).join(', ')}${more}.`);
}

export function withGain(display: Display, group: string, change: Partial<LightGain>): Display {
  const others = (display.lightMix ?? []).filter((gain) => gain.group !== group);
  return { ...display, lightMix: [...others, { ...gainIn(display, group), ...change }].filter(isChanged) };
}

export const changeGain =
  (group: string, change: Partial<LightGain>): Edit =>
  (document) => ({ ...document, display: withGain(document.display, group, change) });

/** With no name, each light is a group of its own again. */
export function gatherLights(lights: readonly string[], name: string): Edit {
  return (document) => {
    const groups: LightGroup[] = (document.lightGroups ?? []).map((group) => ({
      ...group,
      lights: group.lights.filter((light) => !lights.includes(light)),
    }));
    const joined = { name, lights: [...(groups.find((group) => group.name === name)?.lights ?? []), ...lights] };
    const all = [...groups.filter((group) => group.name !== name), ...(name ? [joined] : [])];
    return { ...document, lightGroups: all.filter((group) => group.lights.length > 0) };
  };
}

/** A lamp keeps its group and its gain under its new name. */
export function renameObject(id: string, name: string): Edit {
  return (document) => {
    const before = findObject(document, id)?.name;
    const renamed = changeObject(id, (object) => ({ ...object, name }))(document);
    if (before === undefined || renamed.objects.some((object) => object.name === before)) return renamed;
    const { lightGroups, display } = document;
    const carried = (each: string): string => (each === before ? name : each);
    const isOwnGroup = !lightGroups?.some((group) => group.name === before);
    const lightMix = display.lightMix?.map((gain) => (isOwnGroup ? { ...gain, group: carried(gain.group) } : gain));
    return {
      ...(lightMix ? changeSettings('display', { lightMix })(renamed) : renamed),
      ...(lightGroups && {
        lightGroups: lightGroups.map((group) => ({ ...group, lights: group.lights.map(carried) })),
      }),
    };
  };
}
