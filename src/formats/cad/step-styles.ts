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

export class StepStyles {
  readonly #file: StepFile;
  readonly #byItem: Map<number, number[]>;
  readonly #byContext: Map<number, number[]>;

  constructor(file: StepFile) {
    this.#file = file;
    const all = file.all('STYLED_ITEM', 'OVER_RIDING_STYLED_ITEM', 'CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM');
    const contextsOf = (id: number): number[] => [
      ...listOf(file.part(id, 'CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM')[4]).slice(-1).map(idOf),
      ...this.#assignments(id).flatMap((assignment) =>
        file.part(assignment, 'PRESENTATION_STYLE_BY_CONTEXT').slice(1).map(idOf),
      ),
    ];
    this.#byContext = indexed(all, contextsOf);
    this.#byItem = indexed(
      all.filter((id) => contextsOf(id).length === 0),
      (id) => idOf(file.values(id, 'STYLED_ITEM')[2]),
    );
  }

  /** The styled items that apply to these entities wherever they are used. */
  on(ids: Iterable<number>): number[] {
    return [...ids].flatMap((id) => this.#byItem.get(id) ?? []);
  }

  /** The styled items that apply to one use of a component, which any of these entities may stand for. */
  within(ids: readonly number[]): number[] {
    return ids
      .flatMap((id) => this.#byContext.get(id) ?? [])
      .filter((id) => !this.#file.is(this.#file.follow(id, 2), 'ADVANCED_FACE'));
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
