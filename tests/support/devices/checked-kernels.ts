// A Vite plugin, for tests only, that makes kernels throw when they are called directly and do what WGSL and GLSL ES
// leave undefined: read out of bounds, or compute a NaN or a number beyond float32.
import { join, relative } from 'node:path';
import { normalizePath, parseSync, Visitor, type ESTree, type Plugin } from 'vite';
import { root } from '../../../config/shared.ts';

const KERNELS = normalizePath(join(root, 'src/kernels/'));
const MATH = normalizePath(join(root, 'src/math/'));
const CHECKED_RECORDS = join(import.meta.dirname, 'checked-records.ts');

/** Kernels get their own copies of the files in src/math, whose other users may rightly meet a NaN. */
const COPY = '?checked';

/** Sums are left alone, for speed: only terms that are already near the limit could pass it. */
const RISKY_OPERATORS = new Set(['*', '/', '*=', '/=']);
const RISKY_FUNCTIONS = new Set(['sqrt', 'exp', 'log', 'log2', 'pow', 'acos']);

const CHECK = `
function __defined(value, place) {
  if (Math.abs(value) <= 3.4028234e38) return value;
  throw new RangeError(place + ' computed ' + value + ', which is undefined on a GPU.');
}
function __divisor(value, place) {
  if (Math.abs(value) >= 1.1754944e-38) return value;
  throw new RangeError(place + ' divided by ' + value + ', which is zero on a GPU.');
}`;

const isChecked = (id: string): boolean => id.startsWith(KERNELS) || id.endsWith(COPY);

const isRiskyCall = ({ callee }: ESTree.CallExpression): boolean =>
  callee.type === 'MemberExpression' &&
  callee.object.type === 'Identifier' &&
  callee.object.name === 'Math' &&
  callee.property.type === 'Identifier' &&
  RISKY_FUNCTIONS.has(callee.property.name);

/** Every line keeps its number. */
function addChecks(code: string, path: string): string {
  const insertions = new Map<number, string>();
  function wrap({ start, end }: ESTree.Span, check = '__defined'): void {
    const place = JSON.stringify(`${relative(root, path)}:${code.slice(0, start).split('\n').length}`);
    insertions.set(start, `${insertions.get(start) ?? ''} ${check}(`);
    insertions.set(end, `, ${place})${insertions.get(end) ?? ''}`);
  }
  function checkOperation(node: ESTree.BinaryExpression | ESTree.AssignmentExpression): void {
    if (RISKY_OPERATORS.has(node.operator)) wrap(node);
    if (node.operator.startsWith('/')) wrap(node.right, '__divisor');
  }
  new Visitor({
    BinaryExpression: checkOperation,
    AssignmentExpression: checkOperation,
    CallExpression: (node) => isRiskyCall(node) && wrap(node),
  }).visit(parseSync(path, code).program);
  for (const [at, text] of [...insertions].sort(([a], [b]) => b - a)) code = code.slice(0, at) + text + code.slice(at);
  return code + CHECK;
}

/** Vitest reads an import through a getter at every use, which takes a kernel longer than its arithmetic does. */
const bindImports = (code: string): string =>
  code.replace(/^import \{([^}]*)\} from ('[^']+');/gm, (_, names: string, source: string, at: number) => {
    const values = names.replace(/\btype [^,\n]+,?/g, '').replaceAll(' as ', ': ');
    return `import * as __at${at} from ${source}; const {${values}} = __at${at};`;
  });

export const checkedKernels = (): Plugin => ({
  name: 'raystep:checked-kernels',
  enforce: 'pre',
  resolveId(source, importer) {
    if (!importer || !isChecked(importer) || !source.startsWith('.')) return undefined;
    const path = normalizePath(join(importer, '..', source));
    if (path === `${MATH}records.ts`) return CHECKED_RECORDS;
    return path.startsWith(MATH) ? path + COPY : undefined;
  },
  transform(code, id) {
    if (!isChecked(id)) return undefined;
    return { code: bindImports(addChecks(code, id.replace(COPY, ''))), map: null };
  },
});
