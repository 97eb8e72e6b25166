// Readers that are too large to bundle. Each is a script and its WebAssembly, shipped as their makers built them and
// fetched on first use.
import { scriptFactory } from './emscripten.ts';
import { InputError, LimitError, messageOf } from '../errors.ts';

export interface ReaderFiles {
  /** For messages, such as "STEP". */
  readonly format: string;
  readonly scriptUrl: string;
  readonly wasmUrl: string;
  readonly factoryName: string;
  /** For a script that has no such factory: makes it one that has. */
  readonly adapt?: (script: string) => string;
}

class OutOfMemoryError extends LimitError {}

interface NodeProcess {
  getBuiltinModule(name: 'node:fs/promises'): { readFile(url: URL): Promise<Uint8Array<ArrayBuffer>> };
}

/** Emscripten's heap ends at 2 GB. A reader that fails with this much in use has run out. */
const NEARLY_FULL = 1.75 * 2 ** 30;

export async function fetchBytes(url: string): Promise<Uint8Array<ArrayBuffer>> {
  const { process } = globalThis as unknown as { process?: NodeProcess };
  if (process && url.startsWith('file:')) return process.getBuiltinModule('node:fs/promises').readFile(new URL(url));
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

async function load({
  format,
  scriptUrl,
  wasmUrl,
}: ReaderFiles): Promise<{ script: string; wasm: WebAssembly.Module }> {
  try {
    const [script, wasm] = await Promise.all([fetchBytes(scriptUrl), fetchBytes(wasmUrl)]);
    return { script: new TextDecoder().decode(script), wasm: await WebAssembly.compile(wasm) };
  } catch (error) {
    const isAbsent = !wasmUrl.startsWith('file:') && !(error instanceof WebAssembly.CompileError);
    const problem = isAbsent
      ? 'is not on this device yet. Go online and open the file again; after that it works offline'
      : `could not be loaded (${messageOf(error)})`;
    throw new InputError(`the ${format} reader ${problem}`, { cause: error });
  }
}

/** Compiled code is kept for the next model. Instances are not, since their memory never shrinks. */
const loaded = new WeakMap<ReaderFiles, Awaited<ReturnType<typeof load>>>();

export class LargeReader<Module> {
  readonly #files: ReaderFiles;
  #module: Module | undefined;
  #memory: WebAssembly.Memory | undefined;

  constructor(files: ReaderFiles) {
    this.#files = files;
  }

  /** Fetches the reader and starts it, unless it is running. */
  async start(): Promise<Module> {
    const { script, wasm } = loaded.get(this.#files) ?? (await load(this.#files));
    loaded.set(this.#files, { script, wasm });
    return (this.#module ??= await new Promise<Module>((resolve, reject) => {
      const instantiateWasm = (
        imports: WebAssembly.Imports,
        receive: (instance: WebAssembly.Instance) => void,
      ): object => {
        WebAssembly.instantiate(wasm, imports)
          .then((instance) => {
            this.#memory = Object.values(instance.exports).find((value) => value instanceof WebAssembly.Memory);
            receive(instance);
          })
          .catch((error) => reject(this.#explained(error)));
        return {};
      };
      const ignore = (): void => {};
      scriptFactory<Module>(
        this.#files.adapt?.(script) ?? script,
        this.#files.factoryName,
      )({ instantiateWasm, print: ignore, printErr: ignore }).then(resolve, reject);
    }));
  }

  /** Runs `work`, and puts a crash into words. A reader that has crashed is not used again. */
  async use<T>(work: (module: Module) => T | Promise<T>): Promise<T> {
    const module = await this.start();
    try {
      return await work(module);
    } catch (error) {
      this.#module = undefined;
      throw this.#explained(error);
    }
  }

  #explained(error: unknown): unknown {
    const { format } = this.#files;
    if (error instanceof DOMException || error instanceof LimitError) return error;
    if (
      (this.#memory?.buffer.byteLength ?? 0) > NEARLY_FULL ||
      /\bOOM\b|out of memory|allocat/i.test(messageOf(error))
    ) {
      return new OutOfMemoryError(`the ${format} reader ran out of memory`, { cause: error });
    }
    return error instanceof InputError
      ? error
      : new InputError(`the ${format} reader stopped at something in the file, which may be damaged`, { cause: error });
  }
}
