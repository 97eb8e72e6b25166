// Every built-in scene is ready to show.
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { AssetLoader } from '../../../src/formats/opening/scene-assets.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { GALLERY } from '../../../src/scene/gallery/gallery.ts';

test.each(GALLERY)(
  '$id packs with no files and no warnings, rests on the ground, and has a thumbnail',
  async ({ id, document }) => {
    const assets = await new AssetLoader(() => Promise.reject(new Error('A built-in scene needs no files.'))).load(
      document,
    );
    const { warnings, bounds } = new ScenePacker().pack(document, assets);
    expect(warnings).toEqual([]);
    // The floor goes under the lowest object, so one that sinks would leave all the others floating.
    expect(bounds.min.y).toBeCloseTo(0, 3);
    expect(existsSync(new URL(`../../../public/gallery/${id}.jpg`, import.meta.url))).toBe(true);
  },
);
