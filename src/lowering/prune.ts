// Removes whatever the kernel's result does not depend on, including values that a loop only hands to itself.
import { operandsOf, type Block, type Operand, type Statement } from './ir.ts';

export function prune(body: Block): Block {
  const needed = new Set<Operand>();
  const live = new Set<Statement>();

  function isLive(statement: Statement, loop: Statement | undefined): boolean {
    switch (statement[0]) {
      case 'if':
        return [mark(statement[2], loop), mark(statement[3], loop)].includes(true);
      case 'loop':
        return mark(statement[1], statement);
      case 'break':
      case 'continue':
        return live.has(loop!);
      case 'result':
        return true;
      default:
        return needed.has(statement[1]);
    }
  }

  /** Returns whether anything in the block is live. */
  function mark(block: Block, loop?: Statement): boolean {
    let any = false;
    for (let index = block.length - 1; index >= 0; index--) {
      const statement = block[index];
      if (!isLive(statement, loop)) continue;
      any = true;
      if (live.has(statement)) continue;
      live.add(statement);
      if (statement[0] === 'get') needed.add(statement[2]);
      for (const operand of operandsOf(statement)) needed.add(operand);
    }
    return any;
  }

  function sweep(block: Block): Block {
    return block
      .filter((statement) => live.has(statement))
      .map((statement) => {
        if (statement[0] === 'if') return ['if', statement[1], sweep(statement[2]), sweep(statement[3])];
        return statement[0] === 'loop' ? ['loop', sweep(statement[1])] : statement;
      });
  }

  // Going backwards finds everything at once, except what a later turn of a loop needs.
  for (let before = -1; live.size > before;) {
    before = live.size;
    mark(body);
  }
  return sweep(body);
}
