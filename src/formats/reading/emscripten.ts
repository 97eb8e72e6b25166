// Starts decoders that Emscripten compiled, from WebAssembly that is bundled into the script: nothing is fetched.
import { dataUrlBytes } from './bytes.ts';

type Script<Module> = (require: () => object, folder: string) => (options: object) => Promise<Module>;

const ignore = (): void => {};

/**
 * Each use gets a fresh instance, since WebAssembly memory never shrinks and a damaged file can leave it in any state.
 */
export function moduleOptions(wasmUrl: string, onMessage: (message: string) => void = ignore): object {
  return {
    wasmBinary: dataUrlBytes(wasmUrl),
    locateFile: (name: string) => name,
    noInitialRun: true,
    print: onMessage,
    printErr: onMessage,
  };
}

/** Under Node the glue code asks for `fs`, but is given no file to read, and for `crypto`. */
const standIns = (): object => ({ randomFillSync: (bytes: Uint8Array<ArrayBuffer>) => crypto.getRandomValues(bytes) });

/** For glue code that is a classic script, which no import can load. */
export function scriptFactory<Module>(source: string, factoryName: string): ReturnType<Script<Module>> {
  // oxlint-disable-next-line typescript/no-implied-eval -- the source is the library's own file, shipped with ours
  const load = new Function('require', '__dirname', `${source}\nreturn ${factoryName};`) as Script<Module>;
  return load(standIns, '');
}

export function startScript<Module>(source: string, factoryName: string, wasmUrl: string): Promise<Module> {
  return scriptFactory<Module>(source, factoryName)(moduleOptions(wasmUrl));
}
