// KHR_materials_variants: other materials for the same parts, under names such as "Navy".
import type { Material } from '../../scene/material.ts';
import { InputError, quoted } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { readMaterial, uvSetsOf } from './materials.ts';
import { NO_MATERIAL, type Gathering } from './parts.ts';
import { itemAt, type Gltf } from './schema.ts';
import type { Textures } from './textures.ts';

interface Dressed {
  readonly parts: readonly Gathering[];
  readonly materials: readonly Material[];
  readonly variants?: readonly string[];
}

/** A mesh holds the UV sets that its usual material asked for, perhaps in another order. */
function onUvSets(material: Material, own: readonly number[], held: readonly number[]): Material {
  const textures = Object.entries(material.textures).map(([slot, texture]) => [
    slot,
    { ...texture, uvSet: held[1] === own[texture.uvSet] ? 1 : 0 },
  ]);
  return { ...material, textures: Object.fromEntries(textures) as Material['textures'] };
}

/**
 * Runs `read`, and returns why it fell short, if it did. A model is whole without its variants, so their files are not
 * asked for.
 */
async function shortfallOf(reading: Reading, read: () => Promise<void>): Promise<string | undefined> {
  const [missingBefore, warningsBefore] = [reading.missingFiles.size, reading.warnings.size];
  try {
    await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message;
  }
  const missing = [...reading.missingFiles].slice(missingBefore);
  if (missing.length === 0) return undefined;
  for (const name of missing) reading.missingFiles.delete(name);
  for (const warning of [...reading.warnings].slice(warningsBefore)) reading.warnings.delete(warning);
  return `it needs ${missing.join(', ')}`;
}

/**
 * The parts come with the file's numbers for variants and for the variants' materials. `sources` holds the file's
 * number of each of `materials`. New materials go last, so that the others keep the numbers by which saved scenes know
 * them.
 */
export async function withVariants(
  gltf: Gltf,
  usual: Dressed,
  sources: readonly number[],
  textures: Textures,
  reading: Reading,
): Promise<Dressed> {
  const uvSets = (source: number): number[] =>
    source === NO_MATERIAL ? [0, 1] : uvSetsOf(itemAt(gltf.materials, source, 'material'));
  const materials = [...usual.materials];
  const numbers = new Map(sources.map((source, number) => [[source, ...uvSets(source)].join(), number]));
  const variants: string[] = [];
  const choices = usual.parts.map((): number[] => []);

  for (const [variant, { name }] of gltf.extensions.KHR_materials_variants.variants.entries()) {
    await reading.progress('Reading variants', variant / gltf.extensions.KHR_materials_variants.variants.length);
    const added = new Map<string, number>();
    const [fresh, chosen]: [Material[], number[]] = [[], []];
    const shortfall = await shortfallOf(reading, async () => {
      for (const part of usual.parts) {
        const mapped = part.variants?.[variant] ?? NO_MATERIAL;
        const source = mapped === NO_MATERIAL ? sources[part.material] : mapped;
        const held = uvSets(sources[part.material]);
        const key = [source, ...held].join();
        if (!numbers.has(key) && !added.has(key)) {
          added.set(key, materials.length + fresh.length);
          fresh.push(
            onUvSets(
              await readMaterial(itemAt(gltf.materials, source, 'material'), source, textures),
              uvSets(source),
              held,
            ),
          );
        }
        chosen.push(numbers.get(key) ?? added.get(key)!);
      }
    });
    if (shortfall) {
      reading.warn(`The variant ${quoted(name)} was left out: ${shortfall}.`);
      continue;
    }
    materials.push(...fresh);
    for (const [key, number] of added) numbers.set(key, number);
    chosen.forEach((material, part) => choices[part].push(material));
    variants.push(name && !variants.includes(name) ? name : `${name || 'Variant'} ${variant + 1}`);
  }
  if (variants.length === 0) return { materials, parts: usual.parts.map((part) => ({ ...part, variants: undefined })) };
  return { materials, variants, parts: usual.parts.map((part, index) => ({ ...part, variants: choices[index] })) };
}
