// Lets variables whose lives do not overlap share storage, for languages that limit how many a function may declare.
import { booleanNames, isName, walk, type Block, type Statement } from './ir.ts';

export function variableCount(body: Block): number {
  let count = 0;
  walk(body, ([kind]) => (count += Number(kind === 'var')));
  return count;
}

/**
 * For each variable, the statement of its own block that last uses it. Counting a loop as one statement covers all its
 * turns.
 */
function lastUses(block: Block): Map<string, Statement> {
  const own = new Set(block.flatMap((statement) => (statement[0] === 'var' ? [statement[1]] : [])));
  const last = new Map<string, Statement>();
  for (const outer of own.size > 0 ? block : []) {
    walk([outer], (statement) => {
      const variable =
        statement[0] === 'get' ? statement[2] : statement[0] === 'var' || statement[0] === 'set' ? statement[1] : false;
      if (isName(variable) && own.has(variable)) last.set(variable, outer);
    });
  }
  return last;
}

/** Declares a few variables at the top, and turns every other declaration into an assignment to one that is free. */
export function shareVariables(body: Block): Block {
  const booleans = booleanNames(body);
  const declarations: Block = [];
  const shared = new Map<string, string>();
  const free = { numbers: [] as string[], booleans: [] as string[] };
  const freeFor = (variable: string): string[] => (booleans.has(variable) ? free.booleans : free.numbers);

  function take(variable: string): string {
    shared.set(variable, freeFor(variable).pop() ?? variable);
    if (shared.get(variable) === variable) declarations.push(['var', variable, booleans.has(variable) ? false : 0]);
    return shared.get(variable)!;
  }

  function rename(statement: Statement): Statement {
    switch (statement[0]) {
      case 'var':
        return ['set', take(statement[1]), statement[2]];
      case 'set':
        return ['set', shared.get(statement[1])!, statement[2]];
      case 'get':
        return ['get', statement[1], shared.get(statement[2])!];
      case 'if':
        return ['if', statement[1], share(statement[2]), share(statement[3])];
      case 'loop':
        return ['loop', share(statement[1])];
      default:
        return statement;
    }
  }

  function share(block: Block): Block {
    const endings = new Map<Statement, string[]>();
    for (const [variable, statement] of lastUses(block))
      endings.set(statement, [...(endings.get(statement) ?? []), variable]);
    return block.map((statement) => {
      const renamed = rename(statement);
      for (const variable of endings.get(statement) ?? []) freeFor(variable).push(shared.get(variable)!);
      return renamed;
    });
  }

  const rest = share(body);
  return [...declarations, ...rest];
}
