// Streams the XML of a 3MF part, element by element. A tree of it would take many times the memory of its meshes.
import { SaxesParser } from 'saxes';
import { InputError, named, quoted } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { textPieces } from '../reading/text.ts';

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/** An opening tag. */
export class Tag {
  readonly name: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;

  constructor(name: string, attributes: Record<string, string>) {
    this.name = withoutPrefix(name);
    this.attributes = attributes;
  }

  /** An attribute of an extension, whatever prefix the file gives that. */
  prefixed(name: string): string | undefined {
    return Object.entries(this.attributes).find(([key]) => withoutPrefix(key) === name)?.[1];
  }

  number(name: string): number {
    const text = this.attributes[name];
    const value = Number(text);
    if (!text || (Number.isNaN(value) && !/nan|inf/i.test(text))) throw this.#error(name, 'a number');
    return value;
  }

  index(name: string, fallback?: number): number {
    if (fallback !== undefined && this.attributes[name] === undefined) return fallback;
    const value = this.number(name);
    if (!Number.isInteger(value) || value < 0 || value >= 2 ** 31) throw this.#error(name, 'an index');
    return value;
  }

  numbers(name: string, count?: number): number[] {
    const values = this.attributes[name]?.trim().split(/\s+/).map(Number);
    if (!values?.every(Number.isFinite) || values.length !== (count ?? values.length)) {
      throw this.#error(name, `${count ?? 'a list of'} numbers`);
    }
    return values;
  }

  #error(name: string, wanted: string): InputError {
    const text = this.attributes[name];
    if (text === undefined) return new InputError(`<${this.name}> has no ${name}`);
    return new InputError(`the ${name} of <${this.name}> is ${quoted(text)}, and should be ${wanted}`);
  }
}

export async function forEachTag(
  bytes: Uint8Array,
  reading: Reading,
  visit: (tag: Tag) => void,
  onClose?: () => void,
): Promise<void> {
  const parser = new SaxesParser({ xmlns: false });
  parser.on('opentag', ({ name, attributes }) => visit(new Tag(name, attributes)));
  if (onClose) parser.on('closetag', onClose);
  parser.on('error', (error) => {
    throw new InputError(`the XML is damaged or cut short (${error.message.replace(/^[\d:]+ |\.$/g, '')})`);
  });
  try {
    for (const [text, fraction] of textPieces(bytes)) {
      parser.write(text);
      await reading.progress('Reading geometry', fraction);
    }
    parser.close();
  } catch (error) {
    throw named(`line ${parser.line}`, error);
  }
}
