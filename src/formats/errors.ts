// What the readers throw when the fault is in the file. The messages are written for the user.

export class InputError extends Error {
  override name = 'InputError';
}

/** The model cannot be shown at all until these side files are given with it. */
export class MissingFileError extends InputError {
  readonly missingFiles: readonly string[];

  constructor(missingFiles: readonly string[]) {
    super(`it needs ${missingFiles.join(', ')}, which ${missingFiles.length > 1 ? 'were' : 'was'} not given with it`);
    this.missingFiles = missingFiles;
  }
}

/** Past one of `LIMITS`. A damaged texture is only left out, but this always stops the import. */
export class LimitError extends InputError {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A piece of a file, made safe and short enough to show in a message. */
export function quoted(text: string): string {
  return `"${(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(/\p{Cc}/gu, '?')}"`;
}

/** Says where in the input a fault lies. Other errors pass unchanged. */
export function named(place: string, error: unknown): unknown {
  if (error instanceof InputError) error.message = `${place}: ${error.message}`;
  return error;
}

/** Runs a reader, and puts the name of what it reads in front of whatever it finds wrong. */
export async function naming<T>(name: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw named(name, error);
  }
}

/** Runs another project's decoder, which reports a damaged file in words of its own, or by crashing. */
export async function decoding<T>(what: string, decode: () => T | Promise<T>): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the ${what} is damaged or cut short`, { cause: error });
  }
}
