// Random kernels of nested branches, loops, exits and changing records, lowered and run against the same source as
// plain JavaScript.
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { afterAll, expect, test } from 'vitest';
import { lowerCalls } from '../../../src/lowering/plugin.ts';
import { DriverDevice } from '../../../src/render/devices/driver.ts';
import { openCpu } from '../../../src/render/devices/cpu.ts';
import { openDevice } from '../../../src/render/devices/open.ts';
import { seededRandom } from '../../support/chi-square.ts';

const [WIDTH, HEIGHT] = [7, 5];
const PLACES = ['a', 'b', 'state.count'];

/** All numbers stay small and whole, so that float32 gives exactly what JavaScript does. */
function randomProgram(random: () => number): string {
  const pick = <T>(choices: T[]): T => choices[Math.floor(random() * choices.length)];
  let callees: string[] = [];
  let names = 0;

  const leaf = (): string => pick([...PLACES, 'pair.u', 'pair.v', 'state.pair.u', 'old', '0', '1', '3']);
  const value = (): string =>
    pick([
      leaf,
      () => `wrap(${leaf()} ${pick(['+', '-', '*'])} ${leaf()})`,
      () => `(${condition()} ? ${leaf()} : ${value()})`,
      () => (callees.length > 0 ? `${pick(callees)}(${leaf()}, ${leaf()}, state).v` : leaf()),
    ])();
  const comparison = (): string => `${leaf()} ${pick(['<', '>=', '===', '!=='])} ${leaf()}`;
  const condition = (): string =>
    pick([
      comparison,
      () => pick(['features.alpha', 'features.sheen', 'flag']),
      () =>
        `(${comparison()} ${pick(['&&', '||'])} !(${value()} > 2 || ${pick(['features.alpha', 'features.sheen', 'flag'])}))`,
    ])();
  const pair = (): string =>
    pick([() => `{ u: ${value()}, v: ${leaf()} }`, () => '{ u: pair.v, v: pair.u }', () => 'state.pair'])();

  function statement(depth: number, inLoop: boolean): string {
    const block = (loop = inLoop): string =>
      `{ ${Array.from({ length: pick([1, 2, 3]) }, () => statement(depth - 1, loop)).join(' ')} }`;
    const name = `n${names++}`;
    const simple = [
      () => `${pick(PLACES)} = ${value()};`,
      () => `${pick(['pair', 'state.pair'])} = ${pair()};`,
      () => `flag = ${condition()};`,
      () => `if (${condition()}) ${inLoop ? pick(['break', 'continue']) : `return ${pair()}`};`,
    ];
    const compound = [
      () => `if (${condition()}) ${block()}`,
      () => `if (${condition()}) ${block()} else ${block()}`,
      () => `for (let ${name} = 0; ${name} < ${leaf()}; ${name}++) ${block(true)}`,
      () => `{ const ${name} = ${pick(PLACES)}; { const old = ${name}; ${block()} } }`,
    ];
    return pick(depth > 0 && random() < 0.6 ? compound : simple)();
  }

  const functions = ['inner', 'middle', 'outer'].map((name) => {
    const body = Array.from({ length: 3 }, () => statement(2, false)).join('\n');
    callees = [name];
    return `function ${name}(a, b, state) { const old = a; let pair = { u: b, v: 2 }; let flag = a > b;\n${body}\nreturn { u: a + pair.u, v: flag ? b : pair.v }; }`;
  });
  return `const wrap = (n) => n - 8 * Math.floor(n / 8);
    ${functions.join('\n')}
    function kernel(x, y, inputs: {}) {
      const state = { count: y, pair: { u: 1, v: x } };
      const { u, v } = outer(x, y, state);
      return { x: u, y: v, z: state.count, w: state.pair.u };
    }`;
}

const IMPORTS =
  "import { lowered } from '../../../src/lowering/lowered.ts'; import { features } from '../../../src/kernels/features.ts';";
const cpu = openCpu();
const sharing = new DriverDevice({ ...cpu, dialect: { ...cpu.dialect, mostVariables: 0 } });
const branchless = new DriverDevice({ ...cpu, software: true });
const devices = [await openDevice('cpu'), await openDevice('webasm', { threads: 1 }), sharing, branchless];
afterAll(() => devices.forEach((device) => device.dispose()));

test.each(Array.from({ length: 40 }, (_, seed) => seed + 1))('seed %i', async (seed) => {
  const source = randomProgram(seededRandom(seed));
  const { code } = lowerCalls(`${IMPORTS}${source}\nlowered(kernel)`, join(import.meta.dirname, 'random.ts'));
  const scalar = runInNewContext(code.split('\n').at(-1)!);
  const direct = runInNewContext(`${source.replace(': {}', '')}; kernel`, { features: { alpha: true, sheen: false } });
  const expected = Array.from({ length: WIDTH * HEIGHT }, (_, pixel) =>
    Object.values<number>(direct(pixel % WIDTH, Math.floor(pixel / WIDTH))),
  );
  for (const device of devices) {
    const target = device.createImage(WIDTH, HEIGHT);
    await device.compile(scalar, ['alpha']).run(target, {});
    // Adding zero makes -0 equal to 0.
    expect(
      [...(await device.read(target)).data].map((value) => value + 0),
      source,
    ).toEqual(expected.flat().map((value) => value + 0));
  }
});
