// Numbers the scene's light groups, for kernels to tell whose light they have found.
import { NONE } from '../../kernels/layouts.ts';
import { MOST_GROUPS } from '../../kernels/lights/light.ts';
import { maxComponent } from '../../math/vector.ts';
import type { LightGroup, SceneDocument } from '../../scene/document.ts';
import { ENVIRONMENT, groupOf } from '../../scene/lighting/light-groups.ts';
import type { Contents, PlacedLight } from '../contents.ts';
import type { LocalLight } from './light-tree.ts';
import type { PunctualLights } from './punctual.ts';

export interface PackedGroup extends LightGroup {
  /** About how much light it gives. That of a sky or a sun has no end. */
  readonly power: number;
}

export interface PlannedGroups {
  readonly list: readonly LightGroup[];
  readonly ofLight: ReadonlyMap<PlacedLight, number>;
  /** By index, for the materials that glow. */
  readonly ofMaterial: ReadonlyMap<number, number>;
}

export function planGroups(document: SceneDocument, { lights, pieces, materials }: Contents): PlannedGroups {
  const isLit = document.environment.source.kind !== 'none';
  const groups = new Map([
    [groupOf(document, ENVIRONMENT), { number: 0, members: new Set(isLit ? [ENVIRONMENT] : []) }],
  ]);
  function enter(light: string): number {
    const name = groupOf(document, light);
    if (!groups.has(name) && groups.size < MOST_GROUPS) groups.set(name, { number: groups.size, members: new Set() });
    groups.get(name)?.members.add(light);
    return groups.get(name)?.number ?? NONE;
  }

  const ofLight = new Map(lights.map((light) => [light, enter(light.name || 'Light')]));
  const ofMaterial = new Map<number, number>();
  for (const { material: index, objectId } of pieces) {
    const { name, emissive, emissiveStrength, unlit } = materials[index];
    if (unlit || maxComponent(emissive) * emissiveStrength === 0 || ofMaterial.has(index)) continue;
    const object = document.objects.find(({ id }) => id === objectId)!;
    ofMaterial.set(index, enter((object.kind === 'model' && name) || object.name || 'Light'));
  }
  return { list: [...groups].map(([name, { members }]) => ({ name, lights: [...members] })), ofLight, ofMaterial };
}

export function withPowers(
  groups: readonly LightGroup[],
  local: readonly LocalLight[],
  directional: PunctualLights['directional'],
): PackedGroup[] {
  const powers = groups.map((_, number): number => (number === 0 ? Infinity : 0));
  for (const { record, intensity } of local) if (record.group !== NONE) powers[record.group] += intensity;
  for (const { group } of directional) if (group !== NONE) powers[group] = Infinity;
  return groups.map((group, number) => ({ ...group, power: powers[number] }));
}
