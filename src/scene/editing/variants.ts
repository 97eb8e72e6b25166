// Which material each part wears, in a model that has variants.
import type { Model, Part } from '../model.ts';

/** With no variant, or one that the model lacks, it is the part's usual material. */
export function materialInVariant(
  model: Pick<Model, 'variants'>,
  part: Pick<Part, 'material' | 'variants'>,
  variant: string | undefined,
): number {
  return (variant === undefined ? undefined : part.variants?.[model.variants?.indexOf(variant) ?? -1]) ?? part.material;
}
