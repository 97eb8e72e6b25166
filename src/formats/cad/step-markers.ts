// Open CASCADE's importer does not say which entity a body or face was made from, but it does say its colour. So those
// that must be found again are given colours that stand for them.
import { srgbOf } from '../../math/srgb.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { Body } from './kernel.ts';

/** No byte gives this red. Green and blue count in steps that survive rounding. */
const [RED, STEPS] = [0.5021, 1000];

/** Styled items with the numbers from `firstId` on, and the statements that define them. */
export function markersFor(items: readonly number[], firstId: number): { ids: number[]; statements: string[] } {
  const statements: string[] = [];
  const add = (entity: string): string =>
    `#${firstId + statements.push(`#${firstId + statements.length}=${entity};`) - 1}`;
  const ids = items.map((item, index) => {
    const rgb = [RED, ...[index % STEPS, Math.floor(index / STEPS)].map((step) => 0.5 + step / (2 * STEPS))];
    const fill = add(
      `FILL_AREA_STYLE('',(${add(`FILL_AREA_STYLE_COLOUR('',${add(`COLOUR_RGB('',${rgb.map((value) => value.toFixed(4)).join()})`)})`)}))`,
    );
    const usage = add(
      `SURFACE_STYLE_USAGE(.BOTH.,${add(`SURFACE_SIDE_STYLE('',(${add(`SURFACE_STYLE_FILL_AREA(${fill})`)}))`)})`,
    );
    return Number(add(`STYLED_ITEM('',(${add(`PRESENTATION_STYLE_ASSIGNMENT((${usage}))`)}),#${item})`).slice(1));
  });
  return { ids, statements };
}

/** Gives marked bodies and faces their entities, and their own colours back. */
export function unmarked(
  bodies: readonly Body[],
  items: readonly number[],
  colorOf: (item: number) => Vec3 | undefined,
): Body[] {
  const found = <Thing extends { readonly color?: Vec3 }>(thing: Thing): Thing & { item?: number } => {
    if (!thing.color || Math.abs(srgbOf(thing.color.x) - RED) > 5e-5) return thing;
    const [low, high] = [thing.color.y, thing.color.z].map((value) => Math.round((srgbOf(value) - 0.5) * 2 * STEPS));
    const item = items[low + STEPS * high];
    return item === undefined ? thing : { ...thing, item, color: colorOf(item) };
  };
  return bodies.map((body) => ({ ...found(body), faces: body.faces.map(found) }));
}
