// What Open CASCADE's importer does not report of a STEP file's styles: transparency, and colours that an assembly
// gives its components.
import { saturate } from '../../math/scalar.ts';
import { linearOf } from '../../math/srgb.ts';
import { vec3, type Vec3 } from '../../math/vector.ts';
import { idOf, indexed, listOf, numberOf, textOf, type StepFile } from './step-file.ts';

export interface Style {
  /** Linear. */
  readonly color: Vec3;
  readonly transparency: number;
}

const NAMED_COLORS = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];

function colorOf(file: StepFile, id: number): Vec3 | undefined {
  const bits = NAMED_COLORS.indexOf(textOf(file.part(id, 'DRAUGHTING_PRE_DEFINED_COLOUR')[0]).toLowerCase());
  if (bits >= 0) return vec3(bits & 1, (bits >> 1) & 1, bits >> 2);
  const [r, g, b] = file
    .part(id, 'COLOUR_RGB')
    .slice(1)
    .map((value) => linearOf(saturate(numberOf(value))));
  return Number.isFinite(r + g + b) ? vec3(r, g, b) : undefined;
}

/** A style for some copies only. */
export interface Override {
  /** What stands for the usages that lead to those copies, from the outermost. */
  readonly context: readonly number[];
  /** The body or face that it is for, if it is not for all of the component. */
  readonly item?: number;
  readonly style: Style | 'hidden';
}

const BODIES_AND_FACES =
  /SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP|SURFACE_MODEL|_SHELL|_FACE$|^FACE_SURFACE|^TESSELLATED_SOLID|SURFACE_SET/;

export class StepStyles {
  readonly overrides: readonly Override[];
  readonly #file: StepFile;
  readonly #byItem: Map<number, number[]>;
  /** Styled items, representations and geometry. */
  readonly #invisible: Set<number>;

  constructor(file: StepFile, isSimple: boolean) {
    this.#file = file;
    const all = file.all('STYLED_ITEM', 'OVER_RIDING_STYLED_ITEM', 'CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM');
    const contextOf = (id: number): number[] => [
      ...listOf(file.part(id, 'CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM')[4]).map(idOf),
      ...this.#assignments(id).flatMap((assignment) =>
        file.part(assignment, 'PRESENTATION_STYLE_BY_CONTEXT').slice(1).map(idOf),
      ),
    ];
    const itemOf = (id: number): number => idOf(file.values(id, 'STYLED_ITEM')[2]);
    this.#byItem = indexed(
      all.filter((id) => contextOf(id).length === 0),
      itemOf,
    );
    this.#invisible = new Set(
      (isSimple ? [] : file.all('INVISIBILITY'))
        .flatMap((id) => listOf(file.part(id, 'INVISIBILITY')[0]).map(idOf))
        .flatMap((id) => [id, ...listOf(file.part(id, 'PRESENTATION_LAYER_ASSIGNMENT')[2]).map(idOf)]),
    );
    this.overrides = all.flatMap((id): Override[] => {
      const [context, item] = [contextOf(id), itemOf(id)];
      if (context.length === 0 || (isSimple && file.is(item, 'ADVANCED_FACE'))) return [];
      const style = this.#invisible.has(id) ? 'hidden' : this.surfaceStyles([id]).at(0);
      if (!style || isSimple) return style ? [{ context: context.slice(-1), style }] : [];
      return [{ context, style, item: this.isBodyOrFace(item) ? item : undefined }];
    });
  }

  isBodyOrFace(item: number): boolean {
    return this.#file.typesOf(item).some((type) => BODIES_AND_FACES.test(type));
  }

  /** One whose outline alone is hidden still shows. */
  isHidden(item: number): boolean {
    return this.#invisible.has(item) || (this.#byItem.get(item)?.every((id) => this.#invisible.has(id)) ?? false);
  }

  /** The styled items that apply to these entities wherever they are used. */
  on(ids: Iterable<number>): number[] {
    return [...ids].flatMap((id) => this.#byItem.get(id) ?? []);
  }

  /** Of the styled items that colour surfaces, not just curves. */
  surfaceStyles(styledItems: readonly number[]): Style[] {
    const file = this.#file;
    return styledItems.flatMap((id) => {
      const usages = this.#assignments(id).flatMap((assignment) => listOf(file.values(assignment)[0]).map(idOf));
      const entities = [...file.closure(usages.filter((usage) => file.is(usage, 'SURFACE_STYLE_USAGE')))];
      const color = entities.map((entity) => colorOf(file, entity)).find(Boolean);
      const transparency = entities
        .map((entity) => numberOf(file.part(entity, 'SURFACE_STYLE_TRANSPARENT')[0]))
        .find(Number.isFinite);
      return color ? [{ color, transparency: saturate(transparency ?? 0) }] : [];
    });
  }

  #assignments(styledItem: number): number[] {
    return listOf(this.#file.values(styledItem, 'STYLED_ITEM')[1]).map(idOf);
  }
}
