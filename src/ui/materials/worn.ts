// What a part or a shape wears: its file's material with the document's edits over it.
import type { ModelInfo } from '../../render/live/page/live-view.ts';
import type { ModelObject } from '../../scene/document.ts';
import { materialInVariant } from '../../scene/editing/variants.ts';
import { layered, type MaterialEdit, type SceneMaterial } from '../../scene/materials/scene-material.ts';
import type { PartEntry, PartList } from '../../scene/parts/listing.ts';
import { named } from '../parts/chosen-parts.ts';

export interface Worn {
  readonly material: SceneMaterial & MaterialEdit;
  /** Whether the file gives it textures, and whether the document changes it. */
  readonly textured: boolean;
  readonly isEdited: boolean;
}

export interface Wardrobe {
  readonly wornBy: (part: PartEntry) => Worn;
  /** The same for parts that wear the same. */
  readonly keyOf: (part: PartEntry) => string;
  /** The path of the file's material. */
  readonly pathOf: (part: PartEntry) => string;
}

export function wardrobeOf(object: ModelObject, info: ModelInfo, list: PartList): Wardrobe {
  const { assignments = [], materials, variant } = named(object);
  const assigned = new Map(assignments.flatMap(({ parts }, index) => parts.map((part) => [part, index] as const)));
  const editOf = ({ path }: PartEntry): MaterialEdit | undefined => assignments[assigned.get(path) ?? -1]?.material;
  const indexOf = ({ index }: PartEntry): number => materialInVariant(info, info.parts[index], variant);
  const pathOf = (part: PartEntry): string => list.materials[indexOf(part)];
  return {
    pathOf,
    keyOf: (part) => `${editOf(part)?.unpainted ? '' : indexOf(part)} ${assigned.get(part.path)}`,
    wornBy(part) {
      const { name, factors, textures } = info.materials[indexOf(part)];
      const [ofFile, ofPart] = [materials[pathOf(part)], editOf(part)];
      const material = layered(layered({ ...factors, name }, ofFile), ofPart);
      return { material, textured: textures.length > 0, isEdited: Boolean(ofFile ?? ofPart) };
    },
  };
}
