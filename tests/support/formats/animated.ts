// Small animated glTF files.
import type { Bitmap } from '../../../src/scene/material.ts';
import { GltfBuilder } from './gltf.ts';

export interface Channel {
  /** A JSON pointer. Those to a node's core properties are written as core channels. */
  readonly aim: string;
  readonly values: number[];
  /** By default, 0 and 1. */
  readonly times?: number[];
  readonly interpolation?: 'STEP' | 'LINEAR' | 'CUBICSPLINE';
}

export function animate(file: GltfBuilder, name: string, ...channels: Channel[]): GltfBuilder {
  file.add('animations', {
    name,
    samplers: channels.map(({ times = [0, 1], values, interpolation }) => ({
      input: file.accessor(times, 'SCALAR'),
      output: file.accessor(values, 'SCALAR'),
      interpolation,
    })),
    channels: channels.map(({ aim }, sampler) => {
      const [, node, path] = /^\/nodes\/(\d+)\/(\w+)$/.exec(aim) ?? [];
      return {
        sampler,
        target: path
          ? { node: Number(node), path }
          : { path: 'pointer', extensions: { KHR_animation_pointer: { pointer: aim } } },
      };
    }),
  });
  return file;
}

/**
 * A red square, seen by a camera whose view is four of its widths across. In "Slide" it crosses the view in a second,
 * and in "Back" it returns.
 */
export function sliderGlb(): Uint8Array {
  const file = new GltfBuilder().show({
    pbrMetallicRoughness: { baseColorFactor: [0.8, 0, 0, 1] },
    extensions: { KHR_materials_unlit: {} },
  });
  file.add('nodes', {
    camera: file.add('cameras', { type: 'orthographic', orthographic: { xmag: 2, ymag: 1, znear: 0, zfar: 9 } }),
    translation: [2, 0.5, 5],
  });
  animate(file, 'Slide', { aim: '/nodes/0/translation', values: [0, 0, 0, 4, 0, 0] });
  return animate(file, 'Back', { aim: '/nodes/0/translation', values: [3, 0, 0, 0, 0, 0], times: [0, 0.75] }).glb();
}

/** Where the slider's square is in a picture, in its own widths from the left, to the nearest quarter. */
export function sliderPlace({ width, height, data }: Bitmap): number {
  const row = 4 * width * Math.floor(height / 2);
  const first = Array.from({ length: width }, (_, x) => data[row + 4 * x] - data[row + 4 * x + 1] > 100).indexOf(true);
  return first < 0 ? NaN : Math.round((16 * first) / width) / 4;
}
