// Numbers the scene's light groups, for kernels to tell whose light they have found.
import { NONE } from '../../kernels/layouts.ts';
import { MOST_GROUPS } from '../../kernels/lights/light.ts';
import { maxComponent } from '../../math/vector.ts';
import type { LightGroup, SceneDocument } from '../../scene/document.ts';
import { ENVIRONMENT, groupOf } from '../../scene/lighting/light-groups.ts';
import type { Contents, PlacedLight } from '../contents.ts';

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
