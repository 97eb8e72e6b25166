// The Collada documents of one model, and the references within and between them.
import { InputError, naming, quoted } from '../errors.ts';
import { nameOf } from '../files/file-set.ts';
import type { Reading } from '../reading/reading.ts';
import { percentDecoded } from '../files/side-files.ts';
import { decodeText } from '../reading/text.ts';
import { parseXml, type XmlDocument, type XmlElement } from './xml.ts';

/** Where documents and images are: among the user's files, or within one archive. */
export interface Folder {
  find(reference: string, kind: 'image' | 'collada', referrer: string): Promise<string | undefined>;
  read(path: string): Promise<Uint8Array | undefined>;
  /** Says that a file is not there. */
  lack(what: string, reference: string): void;
}

/** Within one document, with or without the #. `names` are the kinds of element that are meant. */
export function byId({ ids }: XmlDocument, reference: string | undefined, ...names: string[]): XmlElement | undefined {
  const id = reference?.trim().replace(/^#/, '') ?? '';
  return (ids.get(id) ?? ids.get(percentDecoded(id)))?.find(({ name }) => names.length === 0 || names.includes(name));
}

export class Library {
  readonly #folder: Folder;
  readonly #reading: Reading;
  readonly #roots = new Map<string, XmlElement>();

  constructor(folder: Folder, reading: Reading) {
    this.#folder = folder;
    this.#reading = reading;
  }

  get roots(): XmlElement[] {
    return [...this.#roots.values()];
  }

  rootOf({ document }: XmlElement): XmlElement | undefined {
    return this.#roots.get(document.path);
  }

  async open(path: string, given?: Uint8Array): Promise<XmlElement> {
    const known = this.#roots.get(path);
    if (known) return known;
    const bytes = given ?? (await this.#folder.read(path)) ?? new Uint8Array();
    if (!/<(\w+:)?COLLADA\b/.test(decodeText(bytes.subarray(0, 65_536))))
      throw new InputError('this is not a Collada document');
    const root = await parseXml(bytes, path, this.#reading);
    this.#roots.set(path, root);
    return root;
  }

  /**
   * What an attribute of an element refers to, in this document or another. A reference that leads nowhere costs a
   * warning.
   */
  async follow(element: XmlElement, attribute: string, ...names: string[]): Promise<XmlElement | undefined> {
    const reference = element.attributes[attribute] ?? '';
    const local = byId(element.document, reference, ...names);
    if (local) return local;
    const [file, id = ''] = reference.split('#');
    if (file !== '' && reference.includes('#')) {
      const path = await this.#folder.find(file, 'collada', element.document.path);
      if (path === undefined) {
        this.#folder.lack('document', file);
        return undefined;
      }
      const found = byId((await naming(nameOf(path), () => this.open(path))).document, id, ...names);
      if (found) return found;
    }
    this.#reading.warn(`The ${names[0]} ${quoted(id || file)} is used but not defined.`);
    return undefined;
  }
}
