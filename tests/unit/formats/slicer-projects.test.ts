// 3MF files that slicers write.
import { describe, expect, test } from 'vitest';
import { describeModel } from '../../../src/formats/index.ts';
import type { Model } from '../../../src/scene/model.ts';
import { modelXml, squareXml, threeMf, type Files } from '../../support/formats/models.ts';
import { cornersOf, open } from './opening.ts';

const [RED, GREEN, BLUE] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const BAMBU_FILAMENTS = {
  'Metadata/project_settings.config': JSON.stringify(
    { default_filament_colour: [''], filament_colour: ['#FF0000', '#00ff00FF', '#0000FF'] },
    undefined,
    4,
  ),
};

const opened = (xml: string, others: Files): Promise<Model> => open({ 'project.3mf': threeMf(xml, others) });
const setting = (key: string, value: string | number): string => `<metadata key="${key}" value="${value}"/>`;
const looksOf = ({ parts, materials }: Model): unknown[] =>
  parts.map(({ name, material }) => [name, Object.values(materials[material].baseColor)]);

describe('a Bambu Studio or OrcaSlicer project', () => {
  /** Each part is a component of one object, and a square from another file. The k-th stands at x = 10k. */
  function project(
    parts: readonly (readonly [id: number, subtype: string, settings?: string])[],
    ofObject = '',
  ): Promise<Model> {
    const components = parts.map(
      ([id], k) =>
        `<component p:path="/3D/Objects/a.model" objectid="${id}" transform="1 0 0 0 1 0 0 0 1 ${10 * k} 0 0"/>`,
    );
    const listed = parts.map(
      ([id, subtype, settings = ''], k) =>
        `<part id="${id}" subtype="${subtype}">${setting('name', `Part ${k}`)}${settings}</part>`,
    );
    return opened(modelXml(`<object id="1"><components>${components.join('')}</components></object>`), {
      '3D/Objects/a.model': modelXml([1, 2, 3].map((id) => `<object id="${id}">${squareXml()}</object>`).join(''), ''),
      'Metadata/model_settings.config': `<config><object id="1">${listed.join('')}${ofObject}</object><plate>${setting('extruder', 3)}</plate></config>`,
      ...BAMBU_FILAMENTS,
    });
  }

  test.each(['modifier_part', 'support_blocker', 'support_enforcer', 'negative_part'])(
    'does not draw a %s',
    async (subtype) => {
      const model = await project([
        [1, 'normal_part'],
        [2, subtype],
      ]);
      expect(describeModel(model)).toMatchObject({ triangles: 2, bounds: { max: [1, 1, 0] } });
      expect(model.warnings).toEqual(subtype === 'negative_part' ? [expect.stringContaining('Negative parts')] : []);
    },
  );

  test("colours a part with its own filament, or else its object's, or else the first", async () => {
    const parts = [
      [1, 'normal_part', setting('extruder', 3)],
      [2, 'normal_part', setting('extruder', 0)],
      [3, 'normal_part'],
    ] as const;
    expect(looksOf(await project(parts, setting('extruder', 2)))).toEqual([
      ['Part 0', BLUE],
      ['Part 1', GREEN],
      ['Part 2', GREEN],
    ]);
    expect(looksOf(await project(parts))).toEqual([
      ['Part 0', BLUE],
      ['Part 1', RED],
      ['Part 2', RED],
    ]);
  });

  test('tells apart parts that share a mesh, and stores it once', async () => {
    const model = await project([
      [2, 'modifier_part'],
      [2, 'normal_part', setting('extruder', 2)],
      [2, 'normal_part'],
    ]);
    expect(looksOf(model)).toEqual([
      ['Part 1', GREEN],
      ['Part 2', RED],
    ]);
    expect(describeModel(model)).toMatchObject({ meshes: 1, bounds: { min: [10, 0, 0] } });
  });
});

test('a PrusaSlicer project is split into its volumes, in the colours of their extruders or else filaments', async () => {
  const kinds = [
    setting('volume_type', 'ModelPart'),
    setting('volume_type', 'ParameterModifier'),
    setting('modifier', 1),
    setting('volume_type', 'NegativeVolume'),
    setting('volume_type', 'SupportBlocker'),
    setting('volume_type', 'SupportEnforcer'),
    setting('extruder', 1),
  ];
  const vertices = kinds.map(
    (_, k) => `<vertex x="0" y="0" z="${k}"/><vertex x="1" y="0" z="${k}"/><vertex x="0" y="1" z="${k}"/>`,
  );
  const triangles = kinds.map((_, k) => `<triangle v1="${3 * k}" v2="${3 * k + 1}" v3="${3 * k + 2}"/>`.repeat(2));
  const volumes = kinds.map(
    (kind, k) =>
      `<volume firstid="${2 * k}" lastid="${2 * k + 1}">${setting('name', `Volume ${k}`)}${kind}<mesh edges_fixed="0"/></volume>`,
  );
  const model = await opened(
    modelXml(
      `<object id="1"><mesh><vertices>${vertices.join('')}</vertices><triangles>${triangles.join('')}</triangles></mesh></object>`,
    ),
    {
      'Metadata/Slic3r_PE_model.config': `<config><object id="1">${setting('extruder', 2)}${volumes.join('')}</object></config>`,
      'Metadata/Slic3r_PE.config':
        '; generated\r\n; extruder_colour = #0000FF;""\r\n; filament_colour = #FF0000;#00FF00\r\n',
    },
  );
  expect(looksOf(model)).toEqual([
    ['Volume 0', GREEN],
    ['Volume 6', BLUE],
  ]);
  expect(cornersOf(model).filter((_, i) => i % 9 === 2)).toEqual([0, 0, 6, 6]);
});

describe.each(['paint_color', 'slic3rpe:mmu_segmentation'])('brushwork in %s', (attribute) => {
  /** By material, the corners in x and y of the pieces of the triangle (0, 0), (1, 0), (1, 1). */
  async function painted(digits: string): Promise<Record<string, string>> {
    const mesh = squareXml(`${attribute}="${digits}"`).replace(/<triangle v1="0" v2="2"[^>]*>/, '');
    const model = await opened(modelXml(`<object id="1">${mesh}</object>`), BAMBU_FILAMENTS);
    const pieces = model.parts.map((part) => [
      model.materials[part.material].name,
      cornersOf({ ...model, parts: [part] })
        .filter((_, i) => i % 3 < 2)
        .join(' '),
    ]);
    return Object.fromEntries([...pieces, ...model.warnings.map((warning) => ['warning', warning])]);
  }

  test.each([
    ['8', { 'Filament 2': '0 0 1 0 1 1' }],
    ['0C', { 'Filament 3': '0 0 1 0 1 1' }],
    ['2FC', { 'Filament 20': '0 0 1 0 1 1' }],
    ['801', { 'Filament 2': '0 0 1 0 1 0.5', 'Filament 1': '1 0.5 1 1 0 0' }],
    ['0C846', { 'Filament 3': '1 0 1 0.5 0.5 0', 'Filament 2': '1 0.5 1 1 0.5 0', 'Filament 1': '1 1 0 0 0.5 0' }],
    [
      '1C0C843',
      {
        'Filament 4': '0 0 0.5 0 0.5 0.5',
        'Filament 3': '0.5 0 1 0 1 0.5',
        'Filament 2': '1 0.5 1 1 0.5 0.5',
        'Filament 1': '0.5 0 1 0.5 0.5 0.5',
      },
    ],
    ['83', { 'Filament 1': '0 0 1 0 1 1', warning: expect.stringContaining('damaged') }],
  ])('%s', async (digits, expected) => expect(await painted(digits)).toEqual(expected));
});

test('damaged settings cost a warning, not the model', async () => {
  const model = await opened(modelXml(`<object id="1">${squareXml()}</object>`), {
    'Metadata/model_settings.config': '<config><object id="1">',
    ...BAMBU_FILAMENTS,
  });
  expect([looksOf(model), model.warnings]).toEqual([
    [['project', RED]],
    [expect.stringContaining('model_settings.config')],
  ]);
});
