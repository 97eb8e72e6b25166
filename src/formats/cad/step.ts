// STEP: assemblies, in one file or several, with their products' names and the colours of parts and faces.
import { kept } from '../../math/kept.ts';
import { IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import { TOP } from '../../scene/paths.ts';
import { InputError, LimitError, MissingFileError, naming } from '../errors.ts';
import { nameOf, stemOf } from '../files/file-set.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import { SourceScene, type ModelReader } from '../source/scene.ts';
import { atFittingDetail } from './detail.ts';
import { Kernel, type Body } from './kernel.ts';
import { CadScene, faceSetsOf, styleOf, type FaceSet } from './face-sets.ts';
import { StepFile } from './step-file.ts';
import { StepProducts, type Component, type ProductShape } from './step-products.ts';
import type { Override, Style } from './step-styles.ts';

interface Product {
  readonly name: string;
  readonly shape: () => ProductShape | undefined;
  readonly style: Style | undefined;
  readonly isHidden: boolean;
  readonly components: (Omit<Component, 'product'> & { readonly product: Product })[];
  /** How many products it is made of, with itself and with every copy counted. */
  size: number;
}

interface Use {
  readonly node: number;
  readonly placement: Affine;
  /** Those that lead to it in its own file. */
  readonly usages: readonly number[];
  /** What assemblies put in place of its colours, the strongest first. */
  readonly overrides: readonly Override[];
  /** What they offer a product with no colour. */
  readonly inherited?: Style;
}

/** Follows components through all the files of an assembly. */
class Structure {
  readonly #reading: Reading;
  readonly #files = new Map<string, StepProducts>();
  readonly #products = new Map<string, Product>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  async rootsOf(path: string, bytes?: Uint8Array): Promise<Product[]> {
    const reading = this.#reading;
    const products =
      this.#files.get(path) ??
      new StepProducts(
        await StepFile.read(bytes ?? (await reading.read(path)) ?? new Uint8Array(), path, reading),
        reading.repeats('simple styles'),
      );
    this.#files.set(path, products);
    if (products.all.length > 0 && products.roots.length === 0) throw new InputError('its assembly contains itself');
    const roots: Product[] = [];
    for (const id of products.roots) roots.push(await this.#product(products, id));
    return roots;
  }

  async #product(products: StepProducts, id: number): Promise<Product> {
    const { path } = products.file;
    const known = this.#products.get(`${id} ${path}`);
    if (known?.size === 0) throw new InputError(`the assembly ${known.name} contains itself`);
    if (known) return known;
    const name = products.nameOf(id) || stemOf(path);
    const product: Product = {
      name,
      shape: () => products.shapeOf(id),
      style: products.styleOf(id),
      isHidden: products.isHidden(id),
      components: [],
      size: 0,
    };
    this.#products.set(`${id} ${path}`, product);

    for (const component of products.componentsOf(id))
      product.components.push({ ...component, product: await this.#product(products, component.product) });
    const external = products.externalFile(id);
    if (external !== undefined && product.components.length === 0 && !product.shape()) {
      for (const root of await this.#external(external, path))
        product.components.push({ product: root, placement: IDENTITY, usage: NaN, overrides: [] });
    }
    product.size = product.components.reduce((sum, component) => sum + component.product.size, 1);
    checkLimit('instances', product.size);
    return product;
  }

  async #external(reference: string, referrer: string): Promise<Product[]> {
    const path = await this.#reading.find(reference, 'step', referrer);
    if (path !== undefined) return naming(nameOf(path), () => this.rootsOf(path));
    this.#reading.warn(`The part ${this.#reading.missing(reference)} is missing.`);
    return [];
  }
}

function usesOf(roots: readonly Product[], scene: SourceScene): Map<Product, Use[]> {
  const uses = new Map<Product, Use[]>();
  const visit = (product: Product, outer: Use): void => {
    if (product.isHidden) return;
    const use = {
      ...outer,
      node: scene.addNode(product.name, outer.node),
      inherited: product.style ?? outer.inherited,
    };
    kept(uses, product, () => []).push(use);
    for (const child of product.components) {
      // Numbers of entities mean nothing in another file.
      const isExternal = Number.isNaN(child.usage);
      const usages = isExternal ? [] : [...use.usages, child.usage];
      const overrides = [
        ...use.overrides,
        ...child.overrides.filter(({ context }) => context.every((usage) => usages.includes(usage))),
      ]
        .filter(({ item }) => !isExternal || item === undefined)
        .sort((a, b) => b.context.length - a.context.length);
      visit(child.product, { ...use, placement: multiply(use.placement, child.placement), usages, overrides });
    }
  };
  for (const root of roots) visit(root, { node: TOP, placement: IDENTITY, usages: [], overrides: [] });
  return uses;
}

/** A face's colour comes before its body's, and at each level an assembly's comes before the product's. */
function styleIn({ overrides, inherited }: Use, set: FaceSet, shape: ProductShape): Style | 'hidden' | undefined {
  const [body, face] = set.items;
  const applying = overrides.filter(({ item }) => item === undefined || item === body || item === face);
  if (set.items.some(shape.isHidden) || applying.some(({ style }) => style === 'hidden')) return 'hidden';
  const own = styleOf(set, shape.styles);
  const ofFace = applying.find(({ item }) => item !== undefined && item === face)?.style;
  return ofFace ?? (set.isPainted ? own : (applying.at(0)?.style ?? own ?? inherited));
}

/** Where a product has both, its exact surfaces are used. */
async function bodiesOf(
  { text, stored, identified }: ProductShape,
  mesh: (text: Uint8Array) => Promise<Body[]>,
  admit: (triangles: number) => void,
): Promise<Body[]> {
  const exact = text === undefined ? [] : await mesh(new TextEncoder().encode(text));
  if (exact.length > 0) return identified(exact);
  const bodies = stored();
  admit(bodies.flatMap(({ faces }) => faces).reduce((sum, { indices }) => sum + indices.length / 3, 0));
  return bodies;
}

export const readStep: ModelReader = async (bytes, reading) => {
  const roots = await new Structure(reading).rootsOf(reading.entry, bytes);
  const kernel = new Kernel('STEP');
  await reading.progress('Loading the STEP reader', 0);
  await kernel.start();

  return atFittingDetail(reading, async (detail, admit) => {
    const scene = new CadScene(reading);
    const uses = [...usesOf(roots, scene)];
    const faults: InputError[] = [];
    for (const [index, [{ name, shape: shapeOf }, copies]] of uses.entries()) {
      await reading.progress('Meshing surfaces', index / uses.length);
      const shape = shapeOf();
      if (!shape) continue;
      if (shape.absent > 0) reading.warn(`${name} is damaged: it refers to entities that the file does not hold.`);
      const bodies = await bodiesOf(shape, (text) => kernel.mesh(text, detail, admit), admit).catch((error): Body[] => {
        if (!(error instanceof InputError) || error instanceof LimitError) throw error;
        faults.push(error);
        reading.warn(`Left out ${name}: ${error.message}.`);
        return [];
      });
      const sets = faceSetsOf(bodies, () => name, reading);
      const hasSeveral = sets.some(({ body }) => body !== sets[0].body);
      const nodes = copies.map(() => new Map<number, number>());
      for (const set of sets) {
        copies.forEach((use, copy) => {
          const holder = hasSeveral ? kept(nodes[copy], set.body, () => scene.addNode(name, use.node)) : use.node;
          const style = styleIn(use, set, shape);
          if (style === 'hidden') reading.warn('Objects that the file hides are not shown.');
          else scene.placeFaces(set, holder, use.placement, style);
        });
      }
    }
    if (scene.copies.length > 0) return scene;
    if (reading.missingFiles.size > 0) throw new MissingFileError([...reading.missingFiles]);
    throw (
      faults.at(0) ??
      new InputError(['it holds no surfaces or solids that can be read.', ...reading.warnings].join(' '))
    );
  });
};
