// The room that textures get follows the device.
import { afterEach, expect, test, vi } from 'vitest';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { fitsAnyDevice, texelBudgetOf } from '../../../src/render/texture-budget.ts';
import { bitmapOf, textureOf } from '../../support/materials.ts';
import { documentOf, levelSquare } from '../../support/small-scenes.ts';

const MEGABYTE = 2 ** 20;

afterEach(() => void vi.unstubAllGlobals());

test.each([
  ['webgl2', 64, {}, 64],
  ['webgpu', 128, {}, 128],
  ['webgpu', 1024, { deviceMemory: 8 }, 256],
  ['webgpu', 1024, { deviceMemory: 2 }, 128],
  ['webgl2', 1024, { userAgent: 'Mozilla/5.0 (iPhone) Mobile/15E148' }, 128],
  ['webasm', 256, {}, 128],
  ['webasm', 1024, undefined, 256],
] as const)(
  '%s with buffers of %i MB, in the browser %j, gives textures %i MB',
  (backend, megabytes, browser, expected) => {
    vi.stubGlobal('navigator', browser);
    expect(4 * texelBudgetOf({ backend, maxBufferSlots: (megabytes * MEGABYTE) / 16 })).toBe(expected * MEGABYTE);
  },
);

test('only a scene with large textures has to wait for the device', () => {
  const withSide = (side: number): boolean => {
    const baseColor = textureOf({ width: side, height: side, data: new Uint8Array() });
    return fitsAnyDevice(...documentOf({ things: [{ mesh: levelSquare(1), material: { textures: { baseColor } } }] }));
  };
  expect([2048, 4096].map(withSide)).toEqual([true, false]);
});

test('textures are packed again when a new budget changes their size, and only then', () => {
  const things = [0, 1, 2].map(() => ({
    mesh: levelSquare(1),
    material: { textures: { baseColor: textureOf(bitmapOf(32, 32, () => [9, 9, 9, 255])) } },
  }));
  const scene = documentOf({ things });
  const packer = new ScenePacker();
  const texelsUnder = (budget: number): number | undefined => {
    packer.texelBudget = budget;
    return packer.pack(...scene).buffers.texels?.length;
  };
  expect([800, 800, 4000, 9000, 1300].map(texelsUnder)).toEqual([
    3 * 16 * 16,
    undefined,
    3 * 32 * 32,
    undefined,
    3 * 20 * 20,
  ]);
});
