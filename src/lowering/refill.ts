// Rewrites a kernel for SIMD lanes whose pixels take very unequal times. The loops around its busiest one are turned
// inside out, so that a lane which has finished takes up its next sample or pixel at once, and does not wait for its
// neighbours (persistent threads: Aila and Laine 2009). Each pixel is computed exactly as before.
import { booleanNames, isName, operandsOf, walk, type Block, type Operand, type Statement } from './ir.ts';
import { statementCount } from './optimize.ts';

/** `while (test) { before; the next loop, if any; after }`, where `header` works out `test`. */
interface Level {
  readonly header: Block;
  readonly test: Operand;
  /** Given what starts the next loop. */
  readonly before: (start: Block) => Block;
  readonly after: Block;
}

const jumps = (block: Block): boolean =>
  block.some((statement) =>
    statement[0] === 'if' ? jumps(statement[2]) || jumps(statement[3]) : ['break', 'continue'].includes(statement[0]),
  );

/** The loop of the block that has more than `least` statements and ends only by its test, and those within that one. */
function split(block: Block, least: number): (Pick<Level, 'before' | 'after'> & { inner: Level[] }) | undefined {
  const index = block.findIndex((statement) => statementCount([statement]) > least);
  if (index < 0) return undefined;
  const [earlier, statement, later] = [block.slice(0, index), block[index], block.slice(index + 1)];
  if (statement[0] === 'loop') {
    const last = statement[1].at(-1)!;
    const header = statement[1].slice(0, -1);
    const isPlain = header.every(([kind]) => kind === 'let' || kind === 'get');
    if (!isPlain || last[0] !== 'if' || last[3][0]?.[0] !== 'break' || jumps(last[2])) return undefined;
    return {
      before: (start) => [...earlier, ...start],
      after: later,
      inner: levelsOf(header, last[1], last[2], least),
    };
  }
  if (statement[0] !== 'if') return undefined;
  const [, condition, yes, no] = statement;
  const [inYes, inNo] = [split(yes, least), split(no, least)];
  const inner = inYes?.inner ?? inNo?.inner;
  return (
    inner && {
      before: (start) => [...earlier, ['if', condition, inYes?.before(start) ?? yes, inNo?.before(start) ?? no]],
      after: [['if', condition, inYes?.after ?? [], inNo?.after ?? []], ...later],
      inner,
    }
  );
}

function levelsOf(header: Block, test: Operand, body: Block, least: number): Level[] {
  const { before, after, inner } = split(body, least) ?? { before: () => body, after: [], inner: [] };
  return [{ header, test, before, after }, ...inner];
}

const mapBlocks = (block: Block, change: (statement: Statement) => Block): Block =>
  block.flatMap((statement) => {
    if (statement[0] === 'if')
      return [['if', statement[1], mapBlocks(statement[2], change), mapBlocks(statement[3], change)]];
    return statement[0] === 'loop' ? [['loop', mapBlocks(statement[1], change)]] : change(statement);
  });

type Definition = Extract<Statement, ['let' | 'get', ...unknown[]] | ['var', ...unknown[]]>;

const isDefinition = (statement: Statement): statement is Definition => ['let', 'get', 'var'].includes(statement[0]);
const defines = (statement: Statement): string | undefined => (isDefinition(statement) ? statement[1] : undefined);

function namesIn(statement: Statement): Operand[] {
  const variable = statement[0] === 'get' ? [statement[2]] : statement[0] === 'set' ? [statement[1]] : [];
  return [...variable, ...operandsOf(statement)];
}

/** What one of the pieces defines and another uses. */
function sharedBetween(pieces: Block[]): Set<Operand> {
  const homes = new Map<Operand | undefined, Block>();
  const shared = new Set<Operand>();
  for (const piece of pieces) walk(piece, (statement) => homes.set(defines(statement), piece));
  for (const piece of pieces)
    walk(piece, (statement) => {
      for (const name of namesIn(statement)) if ((homes.get(name) ?? piece) !== piece) shared.add(name);
    });
  return shared;
}

/** The values of `pieces` that are the same for every pixel, each after those that it needs. */
function invariantsOf(pieces: Block[], given: ReadonlySet<Operand>): Map<Operand, Statement> {
  const invariants = new Map<Operand, Statement>();
  const isFixed = (operand: Operand): boolean => !isName(operand) || given.has(operand) || invariants.has(operand);
  for (const piece of pieces)
    walk(piece, (statement) => {
      if (
        statement[0] === 'let' &&
        statement[2] !== 'call' &&
        statement[2] !== 'claimPixel' &&
        operandsOf(statement).every(isFixed)
      )
        invariants.set(statement[1], statement);
    });
  return invariants;
}

/** No variable can hold a whole fetch, so the parts of one that lasts from piece to piece are taken at once. */
function withPartsAt(body: Block, fetches: ReadonlySet<Operand>): Block {
  const parts = new Map<Operand | undefined, Block>();
  const rest = mapBlocks(body, (statement) => {
    const isPart = statement[0] === 'let' && (statement[2] === 'part' || statement[2] === 'answer');
    const fetch = isPart ? operandsOf(statement).at(-2)! : false;
    if (!fetches.has(fetch)) return [statement];
    parts.set(fetch, [...(parts.get(fetch) ?? []), statement]);
    return [];
  });
  return mapBlocks(rest, (statement) => [statement, ...(parts.get(defines(statement)) ?? [])]);
}

function overPixels(body: Block): Level[] {
  const channels = operandsOf(body.at(-1)!);
  const stores = Array.from({ length: channels.length / 4 }, (_, output): Statement => {
    const pixel = channels.slice(4 * output, 4 * output + 4);
    return ['let', `stored${output}`, 'storePixel', output, 'pixel', ...pixel];
  });
  const header: Block = [
    ['let', 'pixel', 'claimPixel'],
    ['let', 'isLeft', '<=', 'pixel', 'lastPixel'],
  ];
  const place: Block = [
    ['let', 'rows', '/', 'pixel', 'width'],
    ['let', 'y', 'floor', 'rows'],
    ['let', 'rowStart', '*', 'y', 'width'],
    ['let', 'x', '-', 'pixel', 'rowStart'],
  ];
  return levelsOf(header, 'isLeft', [...place, ...body.slice(0, -1), ...stores], statementCount(body) / 2);
}

const piecesOf = (levels: Level[]): Block[] =>
  levels.flatMap(({ header, before, after }) => [header, before([]), after]);

/**
 * The new body has no result, and needs `width` and `lastPixel` in place of `x` and `y`. `claimPixel()` gives each lane
 * the next pixel that none has had, and `storePixel(output, pixel, ...channels)` writes one. Undefined if no loop does
 * most of the work.
 */
export function refillLanes(given: Block, inputs: readonly string[]): Block | undefined {
  const body = withPartsAt(given, sharedBetween(piecesOf(overPixels(given))));
  const levels = overPixels(body);
  const innermost = levels.length - 1;
  if (innermost === 0) return undefined;
  const pieces = piecesOf(levels);
  const invariants = invariantsOf(piecesOf(levels.slice(0, -1)).concat([levels[innermost].header]), new Set(inputs));

  // What lasts from one piece to another becomes a variable of the same name. A header runs in two places.
  const lasting = sharedBetween(pieces);
  for (const { header } of levels) for (const statement of header) lasting.add(defines(statement)!);
  const booleans = booleanNames([...body, ...levels[0].header]);
  const variables = [...lasting].filter(isName).filter((name) => !invariants.has(name));
  let copies = 0;
  const rewrite = (block: Block): Block =>
    mapBlocks(block, (statement) => {
      if (!isDefinition(statement)) return [statement];
      if (invariants.has(statement[1])) return [];
      if (!lasting.has(statement[1])) return [statement];
      if (statement[0] !== 'let') return [['set', statement[1], statement[2]]];
      const copy = `copy${copies++}`;
      return [statement.with(1, copy) as Statement, ['set', statement[1], copy]];
    });

  // For each loop: whether its test holds, and whether a turn of it is under way.
  const [more, within] = ['more', 'within'].map((flag) => levels.map((_, level) => `${flag}${level}`));
  const retest = (level: number): Block => [...levels[level].header, ['set', more[level], levels[level].test]];
  const unless = (yes: string, no: string, block: Block, otherwise: Block = []): Block => {
    const [not, both] = [`not${copies++}`, `both${copies++}`];
    return [
      ['let', not, '!', no],
      ['let', both, '&&', yes, not],
      ['if', both, block, otherwise],
    ];
  };
  const outer = levels.slice(0, -1);
  const leave = outer.map(({ after }, level) =>
    unless(within[level], more[level + 1], [...after, ['set', within[level], false], ...retest(level)]),
  );
  const enter = outer.map(({ before }, level) =>
    unless(more[level], within[level], [['set', within[level], true], ...before(retest(level + 1))]),
  );
  const turn: Block = [
    ['loop', unless(more[0], more[innermost], [...leave.toReversed().flat(), ...enter.flat()], [['break']])],
    ['if', more[innermost], [...levels[innermost].before([]), ...retest(innermost)], []],
  ];
  return [
    ...invariants.values(),
    ...[...more, ...within].map((flag): Statement => ['var', flag, false]),
    ...variables.map((name): Statement => ['var', name, booleans.has(name) ? false : 0]),
    ...rewrite([...retest(0), ['loop', [['if', more[0], turn, [['break']]]]]]),
  ];
}
