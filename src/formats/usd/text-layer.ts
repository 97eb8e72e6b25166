// Parses USD's text form, `.usda`.
import { normalizePath } from '../files/file-set.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import { decodeText } from '../reading/text.ts';
import {
  ARC_KINDS,
  arcTo,
  DEEPEST,
  PrimSpec,
  type Arc,
  type LayerContent,
  type ListEdits,
  type Numbers,
  type Samples,
  type Value,
} from './layer.ts';
import { contentOf, isNumber, isString, numberOf, Tokens } from './text-tokens.ts';

const EDITS = ['prepend', 'append', 'add', 'delete', 'reorder'];

function addEdit<Item>(
  edits: ListEdits<Item> | undefined,
  edit: string | undefined,
  items: readonly Item[],
): ListEdits<Item> {
  return edit === 'reorder' ? { ...edits } : { ...edits, [edit === 'add' ? 'append' : (edit ?? 'explicit')]: items };
}

/** A path in a file may count from the prim that holds it, and may pass through variants. */
function absolutePath(path: string, anchor: string): string {
  const plain = path.replace(/\{[^}]*\}(?=[^./{])/g, '/').replace(/\{[^}]*\}/g, '');
  if (plain === '' || plain.startsWith('/')) return plain;
  return `/${normalizePath(`${anchor}/${plain}`)}`.replace('/.', '.');
}

function typed(numbers: number[], type: string): Numbers {
  // Text has the real part of a quaternion first.
  const ordered = type.startsWith('quat') ? numbers.map((_, i) => numbers[i - (i % 4) + ((i + 1) % 4)]) : numbers;
  if (/^u?int[234]?$/.test(type)) return new Int32Array(ordered);
  return /^(float|half)|[234t][fh]$/.test(type) ? new Float32Array(ordered) : new Float64Array(ordered);
}

class TextParser {
  readonly #tokens: Tokens;
  readonly #reading: Reading;
  readonly #sublayers: Arc[] = [];

  constructor(text: string, reading: Reading) {
    this.#tokens = new Tokens(text);
    this.#reading = reading;
  }

  async layer(): Promise<LayerContent> {
    const root = new PrimSpec();
    this.#primMetadata(root, '');
    while (this.#tokens.next !== '') if (!this.#tokens.takeIf(';')) await this.#statement(root, '', 0);
    return { root, sublayers: this.#sublayers };
  }

  async #body(prim: PrimSpec, path: string, depth: number): Promise<void> {
    if (depth > DEEPEST) throw this.#tokens.fault(`prims are nested more than ${DEEPEST} deep`);
    await this.#reading.progress('Reading USD', this.#tokens.fraction);
    this.#primMetadata(prim, path);
    this.#tokens.expect('{');
    while (this.#tokens.hasItem('}')) {
      const nested = this.#statement(prim, path, depth + 1);
      if (nested) await nested;
    }
  }

  #statement(prim: PrimSpec, path: string, depth: number): Promise<void> | undefined {
    const tokens = this.#tokens;
    if (tokens.takeIf('variantSet')) return this.#variantSet(prim, path, depth);
    const specifier = tokens.takeIf('def', 'over', 'class') as PrimSpec['specifier'] | undefined;
    if (!specifier) {
      this.#property(prim, path);
      return undefined;
    }
    const type = isString(tokens.next) ? '' : tokens.word();
    const name = tokens.string();
    return this.#body(Object.assign(prim.child(name), { specifier, type }), `${path}/${name}`, depth);
  }

  async #variantSet(prim: PrimSpec, path: string, depth: number): Promise<void> {
    const set = this.#tokens.string();
    this.#tokens.expect('=');
    this.#tokens.expect('{');
    while (this.#tokens.hasItem('}')) await this.#body(prim.variant(set, this.#tokens.string()), path, depth);
  }

  #property(prim: PrimSpec, path: string): void {
    const tokens = this.#tokens;
    const edit = tokens.takeIf(...EDITS);
    while (tokens.takeIf('custom', 'uniform', 'varying', 'config'));
    const type = tokens.word();
    if (edit === 'reorder' && tokens.takeIf('=')) return void this.#value('');
    if (tokens.takeIf('[')) tokens.expect(']');
    const [name, aspect] = tokens.word().split('.');
    const property = prim.property(name);
    property.metadata.set('typeName', type);
    if (tokens.takeIf('=')) {
      if (type === 'rel' || aspect === 'connect')
        property.targets = addEdit(
          property.targets,
          edit,
          this.#arcs(path, false).map((arc) => arc.path),
        );
      else if (aspect === 'timeSamples') property.samples = this.#samples(type);
      else if (aspect === 'spline') property.metadata.set(aspect, this.#value(type));
      else property.value = this.#value(type);
    }
    this.#metadata((key) => property.metadata.set(key, this.#value('')));
  }

  #samples(type: string): Samples {
    const tokens = this.#tokens;
    const samples: [number, Value][] = [];
    tokens.expect('{');
    while (tokens.hasItem('}')) {
      if (!isNumber(tokens.next)) throw tokens.unexpected('a time');
      const time = numberOf(tokens.take());
      tokens.expect(':');
      samples.push([time, this.#value(type)]);
    }
    samples.sort(([a], [b]) => a - b);
    return { times: samples.map(([time]) => time), values: samples.map(([, value]) => value) };
  }

  /** `read` takes the value of each entry between brackets, if those are next. */
  #metadata(read: (key: string, edit: string | undefined) => void): void {
    const tokens = this.#tokens;
    if (!tokens.takeIf('(')) return;
    while (tokens.hasItem(')')) {
      if (isString(tokens.next) && tokens.take()) continue;
      const [edit, key] = [tokens.takeIf(...EDITS), tokens.word()];
      tokens.expect('=');
      read(key, edit);
    }
  }

  #primMetadata(prim: PrimSpec, path: string): void {
    this.#metadata((key, edit) => {
      const kind = ARC_KINDS.find((known) => known === key);
      if (kind) prim.arcs[kind] = addEdit(prim.arcs[kind], edit, this.#arcs(path, true));
      else if (key === 'subLayers') this.#sublayers.push(...this.#arcs(path, true));
      else if (key === 'variants') this.#selections(prim);
      else if (edit === 'delete') this.#value('');
      else prim.metadata.set(key, this.#value(''));
    });
  }

  #selections(prim: PrimSpec): void {
    const tokens = this.#tokens;
    tokens.expect('{');
    while (tokens.hasItem('}')) {
      tokens.expect('string');
      const set = isString(tokens.next) ? tokens.string() : tokens.word();
      tokens.expect('=');
      prim.selections.set(set, tokens.string());
    }
  }

  /** One, a list or none of `@asset@<path> (offset = …)`, where each part may be absent. */
  #arcs(anchor: string, canHaveOffset: boolean): Arc[] {
    const tokens = this.#tokens;
    const one = (): Arc => {
      if (!/^[@<]/.test(tokens.next)) throw tokens.unexpected('a path');
      const asset = tokens.next[0] === '@' ? contentOf(tokens.take()) : '';
      const arc = { ...arcTo(asset, tokens.next[0] === '<' ? absolutePath(contentOf(tokens.take()), anchor) : '') };
      if (!canHaveOffset) return arc;
      this.#metadata((key) => {
        const value = this.#value('');
        if ((key === 'offset' || key === 'scale') && typeof value === 'number') arc[key] = value;
      });
      return arc;
    };
    if (tokens.takeIf('None')) return [];
    if (!tokens.takeIf('[')) return [one()];
    const arcs: Arc[] = [];
    while (tokens.hasItem(']')) arcs.push(one());
    return arcs;
  }

  /** Nothing that is drawn needs a dictionary's content, so one reads as a block. */
  #value(type: string): Value {
    const tokens = this.#tokens;
    if (type === 'float' && isNumber(tokens.next)) return Math.fround(numberOf(tokens.take()));
    if (tokens.next !== '[' && tokens.next !== '(') return this.#scalar();
    const plain = tokens.next === '[' ? tokens.plainNumbers() : undefined;
    if (plain) return typed(plain, type);
    const items: (number | string | null)[] = [];
    let depth = 0;
    do {
      if (tokens.takeIf('[', '(')) depth++;
      else if (tokens.takeIf(']', ')')) depth--;
      else if (!tokens.takeIf(',')) items.push(this.#scalar());
    } while (depth > 0);
    return items.every((item) => typeof item === 'number') ? typed(items, type) : items.map(String);
  }

  #scalar(): number | string | null {
    const tokens = this.#tokens;
    if (tokens.next === '{') {
      tokens.skipBraces();
      return null;
    }
    if (isNumber(tokens.next)) return numberOf(tokens.take());
    if (/^["'@<]/.test(tokens.next)) return contentOf(tokens.take());
    if (!/^[a-z]/i.test(tokens.next)) throw tokens.unexpected('a value');
    const word = tokens.take();
    return /^(true|false)$/i.test(word) ? Number(/^t/i.test(word)) : word === 'None' ? null : word;
  }
}

export function parseTextLayer(bytes: Uint8Array, reading: Reading): Promise<LayerContent> {
  checkLimit('bytes of STEP or USD text', bytes.length);
  return new TextParser(decodeText(bytes), reading).layer();
}
