// The Vite plugin that replaces each `lowered(kernel)` with the kernel's scalar form.
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Visitor, type ESTree, type Plugin } from 'vite';
import { LoweringCache, type LoweredModule } from './build/cache.ts';
import { lower, type Intrinsics } from './build/lower.ts';
import { Modules, SubsetError, type Module } from './build/modules.ts';
import type { ScalarKernel } from './ir.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const INTRINSICS: Intrinsics = {
  records: here('../math/records.ts'),
  deviceCall: here('../math/device-call.ts'),
  features: here('../kernels/features.ts'),
};

const MARKERS = new Set(['lowered', 'loweredFunction']);

function loweredCalls(module: Module): ESTree.CallExpression[] {
  const calls: ESTree.CallExpression[] = [];
  const CallExpression = (call: ESTree.CallExpression): void => {
    const name = call.callee.type === 'Identifier' ? call.callee.name : '';
    if (MARKERS.has(name) && module.find(name)?.module.path === here('lowered.ts')) calls.push(call);
  };
  new Visitor({ CallExpression }).visit(module.program);
  return calls;
}

/**
 * JSON parses faster than the same data as a literal, and a minifier leaves it alone. No name in it holds a quote. A
 * body is parsed when it is first used, since most pictures need few of the kernels.
 */
const expressionFor = ({ body, ...rest }: ScalarKernel): string =>
  `/* @__PURE__ */ ((body) => ({ ...JSON.parse('${JSON.stringify(rest)}'), ` +
  `get body() { return (body ??= JSON.parse('${JSON.stringify(body)}')); } }))()`;

/** Returns the new code, in which every line keeps its number, and the files that it was made from. */
export function lowerCalls(code: string, path: string): LoweredModule {
  const modules = new Modules();
  const module = modules.load(resolve(path), code);
  for (const call of loweredCalls(module).reverse()) {
    const kernel = module.locate(call, () => {
      const [argument] = call.arguments;
      const definition = argument?.type === 'Identifier' ? module.find(argument.name) : undefined;
      if (!definition) throw new SubsetError('lowered() takes the name of an imported or top-level kernel.');
      const isKernel = call.callee.type === 'Identifier' && call.callee.name === 'lowered';
      return lower(definition, INTRINSICS, isKernel ? 'asKernel' : 'asFunction');
    });
    const lineBreaks = code.slice(call.start, call.end).replace(/[^\n]/g, '');
    code = `${code.slice(0, call.start)}${expressionFor(kernel)}${lineBreaks}${code.slice(call.end)}`;
  }
  return { code, files: [...modules.loaded.keys()] };
}

const ownFiles = (): string[] =>
  readdirSync(here('.'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => resolve(here('.'), name));

export function lowering(): Plugin {
  const cache = new LoweringCache(here('../..'));
  return {
    name: 'raystep:lowering',
    enforce: 'pre',
    transform: {
      filter: { id: /\.ts$/, code: /\blowered(Function)?\(/ },
      handler(source, id) {
        const { code, files } = cache.get(id, source, () => {
          const made = lowerCalls(source, id);
          return { ...made, files: [...made.files, ...ownFiles()] };
        });
        for (const file of files) this.addWatchFile(file);
        return { code, map: null };
      },
    },
  };
}
