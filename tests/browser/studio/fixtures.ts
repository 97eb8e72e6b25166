// Small models for the page's tests, and a `test` that starts the app and fails on any error in the page.
import { test as base, expect } from '../../support/test.ts';
import { SMALL_WINDOW, Studio, type TestFile } from '../../support/studio.ts';

export { expect };

export const test = base.extend<{ studio: Studio; query: string }>({
  viewport: SMALL_WINDOW,
  query: ['', { option: true }],
  studio: async ({ page, query }, use) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.text().includes('Content Security Policy') && errors.push(message.text()));
    const studio = new Studio(page);
    await studio.goto(query);
    await use(studio);
    expect(errors).toEqual([]);
  },
});

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((index) => [index & 1, (index >> 1) & 1, index >> 2]);
const FACES = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];

export const CUBE_OBJ: TestFile = {
  name: 'cube.obj',
  bytes: [
    'mtllib cube.mtl',
    ...CORNERS.map((corner) => `v ${corner.join(' ')}`),
    'usemtl paint',
    ...FACES.map((face) => `f ${face.map((index) => index + 1).join(' ')}`),
    '',
  ].join('\n'),
};
export const RED_MTL: TestFile = { name: 'cube.mtl', bytes: 'newmtl paint\nKd 0.7 0.03 0.03\n' };

/** Five times as long in Z as it is wide, and far from the origin, as files for 3D printing are. */
export const TOWER_STL: TestFile = {
  name: 'tower.stl',
  bytes: [
    'solid tower',
    ...FACES.flatMap(([a, b, c, d]) => [
      [a, b, c],
      [a, c, d],
    ]).map((triangle) => {
      const vertices = triangle
        .map((index) => CORNERS[index])
        .map(([x, y, z]) => `vertex ${900 + 10 * x} ${500 + 10 * y} ${50 * z}`);
      return ['facet normal 0 0 0', 'outer loop', ...vertices, 'endloop', 'endfacet'].join('\n');
    }),
    'endsolid tower',
    '',
  ].join('\n'),
};

/** An even blue sky of radiance (0.125, 0.25, 0.75). */
export const BLUE_HDR: TestFile = {
  name: 'blue.hdr',
  bytes: Buffer.concat([
    Buffer.from('#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n'),
    Buffer.alloc(32, Uint8Array.of(32, 64, 192, 128)),
  ]),
};

/** Which channel clearly leads, if any does. */
export function hueOf([red, green, blue]: readonly number[]): 'red' | 'green' | 'blue' | 'grey' {
  const [most, next] = [red, green, blue].toSorted((a, b) => b - a);
  if (most - next < 30) return 'grey';
  return most === red ? 'red' : most === green ? 'green' : 'blue';
}

/** Opens the red cube, at so few samples that it is soon finished. */
export async function openCube(studio: Studio, samples = 2): Promise<void> {
  await studio.openFiles(CUBE_OBJ, RED_MTL);
  await studio.set('Render', { Samples: samples, Denoise: false });
  await studio.showTab('Objects');
}

export const numberIn = async (studio: Studio, label: string): Promise<number> =>
  Number(await studio.field(label).inputValue());

/** For tests that do not look at the live picture: the back end that starts soonest, and no offline copy to make. */
export const QUICK = { query: '?backend=webasm', serviceWorkers: 'block' } as const;

/** Another tab of the app, which traces nothing. */
export async function anotherTab({ page }: Studio): Promise<Studio> {
  const other = new Studio(await page.context().newPage());
  await other.goto(QUICK.query);
  await other.button('Pause').click();
  return other;
}
