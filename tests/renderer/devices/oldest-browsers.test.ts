// What runs in a browser uses nothing that the oldest supported ones lack, unless it is listed here with its fallback.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSync, Visitor } from 'vite';
import { expect, test } from 'vitest';
import { root } from '../../../config/shared.ts';
import { NEWER_STYLES, SCRIPT_FEATURES } from '../../support/newer-features.ts';

/** Each with what happens without it. */
const WITH_FALLBACK: Record<string, string> = {
  setImmediate: 'a message channel',
  GPUOutOfMemoryError: 'another back end than WebGPU',
  GPUTexture: 'another back end than WebGPU',
  'light-dark': 'the build writes it with variables',
  'user-select': 'the build adds a prefix',
  'backdrop-filter': 'the build adds a prefix',
  'scrollbar-width': 'ordinary scroll bars',
  'scrollbar-color': 'ordinary scroll bars',
  'field-sizing': 'a field of fixed width',
};

const NODE_ONLY = /^src.(cli|node|lowering.(build|plugin))|node\.ts$|\.d\.ts$/;

function sources(pattern: RegExp): [path: string, text: string][] {
  const paths = ['src', 'workers'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
  );
  return paths
    .filter((path) => pattern.test(path) && !NODE_ONLY.test(path))
    .map((path) => [path, readFileSync(join(root, path), 'utf8')]);
}

const NEWER = SCRIPT_FEATURES.filter(({ old }) => !old);
const OLD_NAMES = new Set(SCRIPT_FEATURES.flatMap(({ name, old }) => (old ? [name] : [])));
const NEWER_GLOBALS = new Set(
  NEWER.flatMap(({ owner, name }) => (/^(globalThis|Window)$/.test(owner) && !OLD_NAMES.has(name) ? [name] : [])),
);
/** As `AbortSignal.any` or `navigator.gpu`. */
const NEWER_MEMBERS = new Set(NEWER.map(({ owner, name }) => `${owner}.${name}`.toLowerCase()));
/** Types are not known here, so a method counts only if its owner is old and nothing old has its name. */
const NEWER_METHODS = new Set(
  NEWER.flatMap(({ owner, name }) => (OLD_NAMES.has(owner) && !OLD_NAMES.has(name) ? [name] : [])),
);

function newerScript(files: [string, string][]): string[] {
  const [found, ownNames] = [new Set<string>(), new Set<string>()];
  const methods: [name: string, path: string][] = [];
  for (const [path, text] of files) {
    const [used, declared] = [new Set<string>(), new Set<string>()];
    const modules = new Set<string>();
    const define = ({ key }: { key: { type: string; name?: string } }): void => void ownNames.add(key.name ?? '');
    const use = (node: { type: string; name?: string }): void => {
      if (node.type === 'Identifier' && NEWER_GLOBALS.has(node.name!)) used.add(node.name!);
    };
    const declare = ({ id }: { id: { type: string; name?: string } | null }): void => void declared.add(id?.name ?? '');
    new Visitor({
      Property: define,
      MethodDefinition: define,
      PropertyDefinition: define,
      TSPropertySignature: define,
      TSMethodSignature: define,
      ClassDeclaration: declare,
      FunctionDeclaration: declare,
      VariableDeclarator: declare,
      ImportSpecifier: ({ local }) => void declared.add(local.name),
      ImportNamespaceSpecifier: ({ local }) => void modules.add(local.name),
      NewExpression: ({ callee }) => use(callee),
      BinaryExpression: ({ right }) => use(right),
      CallExpression({ callee }) {
        use(callee);
        if (callee.type !== 'MemberExpression' || callee.computed) return;
        const isOfModule = callee.object.type === 'Identifier' && modules.has(callee.object.name);
        if (!isOfModule && NEWER_METHODS.has(callee.property.name)) methods.push([callee.property.name, path]);
      },
      MemberExpression({ object, property, computed }) {
        if (object.type !== 'Identifier' || property.type !== 'Identifier' || computed) return;
        if (/^[A-Z]/.test(object.name)) use(object);
        if (
          /^([A-Z]|navigator$)/.test(object.name) &&
          NEWER_MEMBERS.has(`${object.name}.${property.name}`.toLowerCase())
        )
          used.add(`${object.name}.${property.name}`);
      },
    }).visit(parseSync(path, text).program);
    for (const name of used) if (!declared.has(name.split('.')[0])) found.add(`${name} in ${path}`);
  }
  for (const [name, path] of methods) if (!ownNames.has(name)) found.add(`.${name}() in ${path}`);
  return [...found];
}

function newerStyles(files: [string, string][]): string[] {
  const patterns = {
    properties: /([a-z-]+)\s*:\s/g,
    selectors: /\S::?([a-z-]+)/g,
    rules: /@([a-z-]+)/g,
    functions: /(?<![:\w-])([a-z-]+)\(/g,
  };
  return [
    ...new Set(
      files.flatMap(([path, text]) =>
        Object.entries(patterns).flatMap(([kind, pattern]) => {
          const names = [...text.replace(/\/\*[^]*?\*\//g, '').matchAll(pattern)].map(([, name]) => name);
          return names
            .filter((name) => NEWER_STYLES[kind as keyof typeof patterns].includes(name))
            .map((name) => `${name} in ${path}`);
        }),
      ),
    ),
  ];
}

const withoutFallback = (uses: string[]): string[] =>
  uses.filter((use) => {
    const [name] = use.split(' in ');
    return !(name in WITH_FALLBACK || name.split('.')[0] in WITH_FALLBACK);
  });

test('newer features are noticed, and old ones are not', () => {
  const script =
    'import * as z from "z"; z.union(); AbortSignal.any([]); AbortSignal.abort(); new Float16Array(1); new Set().isSubsetOf(a); [].toSorted(); requestIdleCallback(f);';
  expect(newerScript([['a.ts', script]])).toEqual(
    ['AbortSignal.any', 'Float16Array', 'requestIdleCallback', '.isSubsetOf()'].map((name) => `${name} in a.ts`),
  );
  const style = '@starting-style { a:open:hover { anchor-name: --a; top: anchor(top); color: rgb(0 0 0); } }';
  expect(newerStyles([['a.css', style]])).toEqual(
    ['anchor-name', 'open', 'starting-style', 'anchor'].map((name) => `${name} in a.css`),
  );
});

test('scripts', () => {
  expect(withoutFallback(newerScript(sources(/\.tsx?$/)))).toEqual([]);
});

test('styles', () => {
  expect(withoutFallback(newerStyles(sources(/\.css$/)))).toEqual([]);
});
