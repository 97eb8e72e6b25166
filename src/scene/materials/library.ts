// The materials that come with Raystep. A scene holds a copy of each that it uses, so these may change.
import { DEFAULT_FACTORS } from '../material.ts';
import { GEMS, GLASSES, LIQUIDS, TRANSLUCENT } from './library/clear.ts';
import { ANODISED_METALS, BRUSHED_METALS, POLISHED_METALS, TEXTURED_METALS } from './library/metals.ts';
import { CERAMICS, FABRICS, LEATHERS, LIGHTS, ORGANIC, PAPERS, STONES, WOODS } from './library/naturals.ts';
import type { Shelf } from './library/recipes.ts';
import {
  CAR_PAINTS,
  COMPOSITES,
  FILAMENTS,
  MOULDED_PLASTICS,
  PAINTS,
  PLASTICS,
  RUBBERS,
} from './library/synthetics.ts';
import type { SceneMaterial } from './scene-material.ts';

export interface LibraryMaterial {
  readonly name: string;
  readonly category: string;
  /** For an object of size 1: see `sizedFor`. */
  readonly material: SceneMaterial;
}

const SHELVES: Readonly<Record<string, Shelf>> = {
  'Polished metal': POLISHED_METALS,
  'Brushed metal': BRUSHED_METALS,
  'Textured metal': TEXTURED_METALS,
  'Anodised metal': ANODISED_METALS,
  Plastic: PLASTICS,
  'Textured plastic': MOULDED_PLASTICS,
  Rubber: RUBBERS,
  '3D print': FILAMENTS,
  'Car paint': CAR_PAINTS,
  Paint: PAINTS,
  Composite: COMPOSITES,
  Glass: GLASSES,
  Gem: GEMS,
  Liquid: LIQUIDS,
  Translucent: TRANSLUCENT,
  Wood: WOODS,
  Stone: STONES,
  'Ceramic and tile': CERAMICS,
  Fabric: FABRICS,
  Leather: LEATHERS,
  'Paper and cork': PAPERS,
  Organic: ORGANIC,
  Light: LIGHTS,
};

export const LIBRARY: readonly LibraryMaterial[] = Object.entries(SHELVES).flatMap(([category, shelf]) =>
  Object.entries(shelf).map(([name, recipe]) => ({
    name,
    category,
    material: { ...DEFAULT_FACTORS, ...recipe, name },
  })),
);

/** Letter case, punctuation and American spelling do not count. */
const wordsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .replace(/aluminum/g, 'aluminium')
    .replace(/ized/g, 'ised')
    .replace(/gray/g, 'grey')
    .replace(/fiber/g, 'fibre')
    .replace(/color/g, 'colour')
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);

export const libraryMaterial = (name: string): SceneMaterial | undefined =>
  LIBRARY.find((each) => wordsOf(each.name).join('') === wordsOf(name).join(''))?.material;

/** Each word of the query begins a word of the name or the category. */
export function searchMaterials<Entry extends Omit<LibraryMaterial, 'material'>>(
  entries: readonly Entry[],
  query: string,
): Entry[] {
  const wanted = wordsOf(query);
  return entries.filter(({ name, category }) => {
    const words = wordsOf(`${name} ${category}`);
    return wanted.every((start) => words.some((word) => word.startsWith(start)));
  });
}
