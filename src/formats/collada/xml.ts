// A Collada document as a tree of elements.
import { SaxesParser } from 'saxes';
import { InputError, quoted } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import { decodeText } from '../reading/text.ts';

const DEEPEST_NESTING = 1000;
const PIECE_LENGTH = 2 ** 18;
const SPACE = 32;
/** Faults that exporters make in names and comments, and that leave the tree as it was meant. */
const HARMLESS =
  /disallowed character|undefined entity|malformed (character entity|comment)|duplicate attribute|XML declaration/;

export interface XmlDocument {
  /** Where it is among the files, which is what its references start from. */
  readonly path: string;
  readonly ids: Map<string, XmlElement[]>;
  /** The program that wrote it. */
  tool: string;
}

function numberOf(word: string, element: XmlElement): number {
  // One exporter follows the system's language, and writes decimal commas.
  const value = Number(word.replace(',', '.'));
  if (Number.isNaN(value) && !/nan|inf|#/i.test(word)) throw element.error(`${quoted(word)} is not a number`);
  return value;
}

export class XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly document: XmlDocument;
  readonly children: XmlElement[] = [];
  readonly #line: number;
  text = '';
  #numbers: Float64Array | undefined;

  constructor(name: string, attributes: Record<string, string>, document: XmlDocument, line: number) {
    this.name = name.slice(name.indexOf(':') + 1);
    this.attributes = attributes;
    this.document = document;
    this.#line = line;
  }

  get label(): string {
    return this.attributes.name || (this.attributes.id ?? '');
  }

  get words(): string[] {
    return this.text.match(/\S+/g) ?? [];
  }

  /** The text is gone through twice, since a list of its words would take many times its memory. */
  get numbers(): Float64Array {
    if (this.#numbers) return this.#numbers;
    const { text } = this;
    let count = 0;
    for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > SPACE && !(text.charCodeAt(i + 1) > SPACE)) count++;
    const numbers = new Float64Array(count);
    for (let i = 0, at = 0; i < count; i++) {
      while (text.charCodeAt(at) <= SPACE) at++;
      const start = at;
      while (text.charCodeAt(at) > SPACE) at++;
      const value = Number(text.slice(start, at));
      numbers[i] = Number.isNaN(value) ? numberOf(text.slice(start, at), this) : value;
    }
    return (this.#numbers = numbers);
  }

  error(cause: string): InputError {
    return new InputError(`line ${this.#line}, <${this.name}>: ${cause}`);
  }

  /** The first child of a name, then the first child of that with the next name, and so on. */
  child(...path: string[]): XmlElement | undefined {
    return path.reduce<XmlElement | undefined>(
      (parent, name) => parent?.children.find((child) => child.name === name),
      this,
    );
  }

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  /** This element and all within it, nearest first. */
  family(): XmlElement[] {
    const found: XmlElement[] = [this];
    for (const element of found) for (const child of element.children) found.push(child);
    return found;
  }

  /**
   * The nearest element of a name at any depth. Programs' own settings lie in `<extra>` at depths of their choosing.
   */
  find(name: string): XmlElement | undefined {
    return this.family().find((element) => element.name === name);
  }
}

export function numberIn(element: XmlElement | undefined, fallback: number): number {
  const value = element?.numbers.at(0) ?? NaN;
  return Number.isFinite(value) ? value : fallback;
}

/** Version 2.80 or later, which has a new exporter, and physical lights and materials. */
export const isFromRecentBlender = ({ document }: XmlElement): boolean => /Blender (2\.[89]|[3-9])/.test(document.tool);

/** Gives the root element. */
export async function parseXml(bytes: Uint8Array, path: string, reading: Reading): Promise<XmlElement> {
  checkLimit('bytes of XML', bytes.length);
  const text = decodeText(bytes).replace(/&(?!#?\w+;)/g, '&amp;');
  const document: XmlDocument = { path, ids: new Map(), tool: '' };
  const top = new XmlElement('', {}, document, 0);
  const open = [top];
  const parser = new SaxesParser({ xmlns: false });
  let isAtEnd = false;
  const addText = (piece: string): void => void (open[open.length - 1].text += piece);
  parser.on('opentag', ({ name, attributes }) => {
    const element = new XmlElement(name, attributes, document, parser.line);
    open[open.length - 1].children.push(element);
    if (open.push(element) > DEEPEST_NESTING)
      throw element.error(`elements are nested more than ${DEEPEST_NESTING} deep`);
    // Identifiers should be unique, but a node often has that of its geometry or material.
    if (!attributes.id) return;
    if (!document.ids.has(attributes.id)) document.ids.set(attributes.id, []);
    document.ids.get(attributes.id)?.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    const isWhole = top.children.length > 0 && open.length === 1;
    if (HARMLESS.test(message) || isWhole) return;
    throw new InputError(
      `line ${parser.line}: the XML is ${isAtEnd ? 'cut short' : 'damaged'} (${message.replace(/^[\d:]+ |\.$/g, '')})`,
    );
  });
  for (let at = 0; at < text.length; at += PIECE_LENGTH) {
    parser.write(text.slice(at, at + PIECE_LENGTH));
    await reading.progress('Reading the file', at / text.length);
  }
  isAtEnd = true;
  parser.close();
  const [root] = top.children;
  document.tool = root.child('asset')?.find('authoring_tool')?.text.trim() ?? '';
  return root;
}
