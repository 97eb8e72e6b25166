// Moves each value into the one branch that uses it, so that a record's fields are fetched only on the paths that need
// them.
import { operandsOf, walk, type Block, type Operand, type Statement } from './ir.ts';

export function sink(block: Block): Block {
  /** The branch that holds all uses of a value so far, or `block` itself. */
  const homes = new Map<Operand, Block>();
  const arrivals = new Map<Block, Block>();

  function noteUses(statement: Statement, home: Block): void {
    for (const operand of operandsOf(statement))
      homes.set(operand, (homes.get(operand) ?? home) === home ? home : block);
  }

  for (const statement of block.toReversed()) {
    const home = (statement[0] === 'let' && homes.get(statement[1])) || block;
    if (!arrivals.has(home)) arrivals.set(home, []);
    arrivals.get(home)!.push(statement);
    noteUses(statement, home);
    // A value moved into a loop would be computed on every turn.
    if (statement[0] === 'loop') walk(statement[1], (inner) => noteUses(inner, block));
    if (statement[0] === 'if')
      for (const branch of [statement[2], statement[3]]) walk(branch, (inner) => noteUses(inner, branch));
  }

  const arrivedIn = (home: Block): Block => arrivals.get(home)?.reverse() ?? [];
  const sinkBranch = (branch: Block): Block => sink([...arrivedIn(branch), ...branch]);
  return arrivedIn(block).map((statement) => {
    if (statement[0] === 'if') return ['if', statement[1], sinkBranch(statement[2]), sinkBranch(statement[3])];
    return statement[0] === 'loop' ? ['loop', sink(statement[1])] : statement;
  });
}
