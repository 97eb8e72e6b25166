// Repeats the clean-up passes: at build time to keep the shipped form small, and at run time once the feature flags are
// known.
import { flagName, walk, type Block, type Operand, type ScalarKernel } from './ir.ts';
import { propagate } from './propagate.ts';
import { prune } from './prune.ts';
import { sink } from './sink.ts';

/** A round that removes less than this share of the statements is the last. */
const WORTHWHILE_GAIN = 0.01;

/** SIMD lanes and GPU threads pay more for a branch than for this many arithmetic operations done in vain. */
const SPECULATION_LIMIT = 12;

export function statementCount(body: Block): number {
  let count = 0;
  walk(body, () => count++);
  return count;
}

function untilSettled(body: Block, round: (body: Block) => Block): Block {
  const next = round(body);
  return statementCount(next) < statementCount(body) * (1 - WORTHWHILE_GAIN) ? untilSettled(next, round) : next;
}

function nameSource(prefix: string): () => string {
  let count = 0;
  return () => `${prefix}${count++}`;
}

/** Keeps every branch, since what it costs depends on the flags. */
export function compact(body: Block): Block {
  const options = { known: new Map(), newName: nameSource('c') };
  return untilSettled(body, (block) => prune(propagate(block, options)));
}

/** The kernel's body when only the `enabled` flags are on. */
export function specialize(kernel: ScalarKernel, enabled: readonly string[] = kernel.flags): Block {
  const known = new Map<string, Operand>(kernel.flags.map((flag) => [flagName(flag), enabled.includes(flag)]));
  const options = { known, newName: nameSource('s') };
  const folded = sink(prune(propagate(kernel.body, options)));
  return sink(untilSettled(folded, (block) => prune(propagate(block, { ...options, speculation: SPECULATION_LIMIT }))));
}

function branchCount(body: Block): number {
  let count = 0;
  walk(body, ([kind]) => (count += Number(kind === 'if')));
  return count;
}

/** Turns every branch that holds no loop or jump into selects, innermost first. Fetches then run on any address. */
export function flatten(body: Block, newName = nameSource('f')): Block {
  const next = prune(propagate(body, { known: new Map(), newName, speculation: Infinity }));
  return branchCount(next) < branchCount(body) ? flatten(next, newName) : next;
}
