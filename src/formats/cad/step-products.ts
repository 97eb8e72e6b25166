// The products of a STEP file: the shape of each, and the components that it is assembled from.
// Open CASCADE's importer would mesh every copy of a component again and lose the colours of its faces, so it is given
// one product at a time.
import { kept } from '../../math/kept.ts';
import { IDENTITY, invert, type Affine } from '../../math/matrix.ts';
import type { Body } from './kernel.ts';
import { idOf, indexed, listOf, textOf, type StepFile } from './step-file.ts';
import { markersFor, unmarked } from './step-markers.ts';
import { contextOf, itemsOf, mappedPlacement, relatedPlacement } from './step-placement.ts';
import { StepStyles, type Override, type Style } from './step-styles.ts';
import { isTessellated, tessellatedBodies } from './step-tessellation.ts';

export interface Component {
  readonly product: number;
  /** In millimetres. */
  readonly placement: Affine;
  readonly usage: number;
  /** Those whose context ends with this usage. Their contexts are usages alone. */
  readonly overrides: readonly Override[];
}

export interface ProductShape {
  /** A STEP file with this shape alone, if it has more than triangles. */
  readonly text: string | undefined;
  /** The triangles that the file holds for it. */
  readonly stored: () => Body[];
  /** Tells the bodies that were made of `text` which entities they are. */
  readonly identified: (bodies: readonly Body[]) => Body[];
  readonly isHidden: (item: number | undefined) => boolean;
  readonly styles: readonly Style[];
  /** How many entities the shape refers to that the file does not hold. */
  readonly absent: number;
}

const DEEPEST_CHAIN = 64;

export class StepProducts {
  readonly file: StepFile;
  readonly #styles: StepStyles;
  readonly #usages: Map<number, number[]>;
  /** SHAPE_DEFINITION_REPRESENTATIONs, by the product or usage that each describes. */
  readonly #definitions: Map<number, number[]>;
  /** CONTEXT_DEPENDENT_SHAPE_REPRESENTATIONs, by usage. */
  readonly #placings: Map<number, number[]>;
  /** Relationships that add one representation to another with no transformation, by either end. */
  readonly #links: Map<number, number[]>;
  #overridesByUsage: Map<number, Override[]> | undefined;
  readonly #documents: Map<number, number[]>;
  readonly #documentNames: Map<number, number[]>;

  constructor(file: StepFile, isSimple: boolean) {
    this.file = file;
    this.#styles = new StepStyles(file, isSimple);
    this.#usages = indexed(
      file.all('NEXT_ASSEMBLY_USAGE_OCCURRENCE'),
      (id) => this.#ends(id, 'PRODUCT_DEFINITION_RELATIONSHIP', 3)[0],
    );
    this.#definitions = indexed(file.all('SHAPE_DEFINITION_REPRESENTATION'), (id) => this.#ownerOf(file.follow(id, 0)));
    this.#placings = indexed(file.all('CONTEXT_DEPENDENT_SHAPE_REPRESENTATION'), (id) =>
      file.follow(file.follow(id, 1), 2),
    );
    const placed = new Set(file.all('CONTEXT_DEPENDENT_SHAPE_REPRESENTATION').map((id) => file.follow(id, 0)));
    this.#links = indexed(
      file.all('SHAPE_REPRESENTATION_RELATIONSHIP').filter((id) => !placed.has(id)),
      (id) => this.#ends(id),
    );
    this.#documents = indexed(file.all('APPLIED_DOCUMENT_REFERENCE'), (id) => listOf(file.values(id)[2]).map(idOf));
    this.#documentNames = indexed(file.all('APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT'), (id) =>
      listOf(file.values(id)[3]).map(idOf),
    );
  }

  get all(): number[] {
    return this.file.all('PRODUCT_DEFINITION', 'PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS');
  }

  /** The products that are part of no other. */
  get roots(): number[] {
    const used = new Set(
      [...this.#usages.values()].flat().map((usage) => this.#ends(usage, 'PRODUCT_DEFINITION_RELATIONSHIP', 3)[1]),
    );
    return this.all.filter((product) => !used.has(product));
  }

  nameOf(product: number): string {
    const [id, name] = this.file.values(this.file.follow(this.file.follow(product, 2), 2));
    return textOf(name) || textOf(id);
  }

  /** A colour for the whole product, which its components take unless they have their own. */
  styleOf(product: number): Style | undefined {
    return this.#styles.surfaceStyles(this.#styles.on(this.#representations(product))).at(0);
  }

  isHidden(product: number): boolean {
    const representations = this.#representations(product);
    return representations.length > 0 && representations.every((each) => this.#styles.isHidden(each));
  }

  /** The name of the other STEP file that holds the product, if one does. */
  externalFile(product: number): string | undefined {
    const { file } = this;
    const documents = [
      ...(this.#documents.get(product) ?? []).map((id) => file.follow(id, 0)),
      ...listOf(file.values(product)[4]).map(idOf),
    ];
    const names = documents
      .flatMap((document) => [...(this.#documentNames.get(document) ?? []), document])
      .map((id) => textOf(file.values(id)[0]));
    return names.find((name) => /\.(stp|step|p21)$/i.test(name));
  }

  componentsOf(product: number): Component[] {
    const mapped = this.#mappedItems(product);
    return (this.#usages.get(product) ?? []).map((usage) => {
      const child = this.#ends(usage, 'PRODUCT_DEFINITION_RELATIONSHIP', 3)[1];
      const [placing] = this.#placings.get(usage) ?? [];
      const relationship = this.file.follow(placing, 0);
      const common = { product: child, usage, overrides: this.#overrides().get(usage) ?? [] };
      const own = this.#representations(child);
      if (placing === undefined) {
        const at = mapped.findIndex(({ shown }) => own.includes(shown));
        const [found] = at < 0 ? [] : mapped.splice(at, 1);
        return { ...common, placement: found ? mappedPlacement(this.file, found.item, found.holder) : IDENTITY };
      }
      // The component should come first in the relationship, but some exporters put the assembly there.
      const [first, second] = this.#ends(relationship);
      const placement = relatedPlacement(this.file, relationship);
      return { ...common, placement: own.includes(second) && !own.includes(first) ? invert(placement) : placement };
    });
  }

  /** Undefined for a product that is only an assembly of others. */
  shapeOf(product: number): ProductShape | undefined {
    const { file } = this;
    const children = (this.#usages.get(product) ?? []).map(
      (usage) => this.#ends(usage, 'PRODUCT_DEFINITION_RELATIONSHIP', 3)[1],
    );
    const ofChildren = new Set(children.flatMap((child) => this.#representations(child)));
    const components = new Set(
      this.#mappedItems(product)
        .filter(({ shown }) => ofChildren.has(shown))
        .map(({ item }) => item),
    );
    const representations = this.#representations(product);
    const isShape = (item: number): boolean => !components.has(item) && !file.is(item, 'AXIS2_PLACEMENT_3D');
    const items = representations.flatMap((representation) => itemsOf(file, representation)).filter(isShape);
    if (items.length === 0) return undefined;

    const links = representations.flatMap((representation) => this.#links.get(representation) ?? []);
    const entities = file.closure([...(this.#definitions.get(product) ?? []), ...links], new Set(components));
    // What a mapped item shows may be linked to further geometry.
    file.closure(
      [...entities].flatMap((id) => (components.has(id) ? [] : (this.#links.get(id) ?? []))),
      entities,
    );
    const styles = this.#styles;
    const overridden = new Set(styles.overrides.map(({ item }) => item));
    const marked = [...entities].filter((id) => overridden.has(id) || (styles.isHidden(id) && styles.isBodyOrFace(id)));
    const markers = markersFor(marked, file.unusedId + 1);
    const [allStyled, replaced] = [styles.on(entities), new Set(styles.on(marked))];
    const plainItems = allStyled.filter((id) => !replaced.has(id));
    const styledItems = [...plainItems, ...markers.ids];
    file.closure(plainItems, entities);

    const statementOf = (id: number): string | undefined =>
      components.has(id) ? `#${id}=CARTESIAN_POINT('',(0.,0.,0.));` : file.statement(id);
    const statements = [...entities].sort((a, b) => a - b).map(statementOf);
    const styleList = `(${styledItems.map((id) => `#${id}`).join(',')}),#${contextOf(file, representations[0])}`;
    const presentation =
      styledItems.length > 0
        ? `#${file.unusedId}=MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',${styleList});`
        : '';
    const isExact = items.some((item) => !isTessellated(file, item));
    return {
      text: isExact
        ? [
            file.header,
            statements.join('\n'),
            presentation,
            markers.statements.join('\n'),
            'ENDSEC;',
            'END-ISO-10303-21;',
            '',
          ].join('\n')
        : undefined,
      stored: () =>
        representations.flatMap((representation) => tessellatedBodies(file, representation, styles, marked)),
      identified: (bodies) => unmarked(bodies, marked, (item) => styles.surfaceStyles(styles.on([item])).at(0)?.color),
      isHidden: (item) => item !== undefined && styles.isHidden(item),
      styles: styles.surfaceStyles(allStyled),
      absent: statements.filter((statement) => !statement).length,
    };
  }

  /** A context names a usage by itself, by its placing, or by a shape that is defined for it or for a chain of them. */
  #overrides(): Map<number, Override[]> {
    if (this.#overridesByUsage) return this.#overridesByUsage;
    const { file } = this;
    const owners = new Map<number, number>();
    for (const [usage, placings] of this.#placings)
      for (const id of placings) owners.set(id, usage).set(file.follow(id, 0), usage);
    for (const [owner, definitions] of this.#definitions)
      for (const id of definitions) owners.set(file.follow(id, 1), owner);
    const usagesOf = (id: number, depth = 0): number[] => {
      if (file.is(id, 'NEXT_ASSEMBLY_USAGE_OCCURRENCE')) return [id];
      if (!file.is(id, 'SPECIFIED_HIGHER_USAGE_OCCURRENCE') || depth > DEEPEST_CHAIN) return [];
      return [...usagesOf(file.follow(id, 6), depth + 1), file.follow(id, 7)];
    };
    this.#overridesByUsage = new Map();
    for (const override of this.#styles.overrides) {
      const context = override.context.flatMap((id) => usagesOf(owners.get(id) ?? id));
      if (context.length > 0) kept(this.#overridesByUsage, context.at(-1)!, () => []).push({ ...override, context });
    }
    return this.#overridesByUsage;
  }

  /** The two things that a relationship relates. */
  #ends(relationship: number, type = 'REPRESENTATION_RELATIONSHIP', first = 2): number[] {
    return this.file
      .values(relationship, type)
      .slice(first, first + 2)
      .map(idOf);
  }

  /** Older files hang a product's solids on aspects of its shape. */
  #ownerOf(property: number): number {
    const owner = this.file.follow(property, 2);
    return this.file.is(owner, 'SHAPE_ASPECT') && this.#usages.size === 0
      ? this.file.follow(this.file.follow(owner, 2), 2)
      : owner;
  }

  #representations(owner: number): number[] {
    const found = new Set((this.#definitions.get(owner) ?? []).map((id) => this.file.follow(id, 1)));
    for (const representation of found) {
      for (const end of (this.#links.get(representation) ?? []).flatMap((link) => this.#ends(link))) found.add(end);
    }
    return [...found];
  }

  #mappedItems(product: number): { item: number; holder: number; shown: number }[] {
    const { file } = this;
    return this.#representations(product).flatMap((holder) =>
      itemsOf(file, holder)
        .filter((item) => file.is(item, 'MAPPED_ITEM'))
        .map((item) => ({ item, holder, shown: file.follow(file.follow(item, 1), 1) })),
    );
  }
}
