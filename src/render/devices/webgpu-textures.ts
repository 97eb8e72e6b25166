// Buffers as textures, for an emulated GPU only. SwiftShader reads a storage buffer one float and one lane at a time, each behind a
// branch, which is slow to run and to compile. A real GPU has no such trouble, and keeps its storage buffers.
/// <reference types="@webgpu/types" />
import type { NativeFunction } from 'gpu.js/src/backend/kernel.js';
import { nativeFunction } from './gpu-common.ts';

/** The longest side that WebGPU guarantees. Its square is `MAX_SLOTS`. */
const WIDTH = 8192;

export function textureOf(device: GPUDevice, data: Float32Array): GPUTexture {
  const fullRows = Math.floor(data.length / (4 * WIDTH));
  const rest = data.subarray(4 * WIDTH * fullRows);
  const lastRow = new Float32Array(4 * Math.ceil(rest.length / 4));
  lastRow.set(rest);
  const size = [WIDTH, Math.max(fullRows + Math.sign(rest.length), 1)];
  const texture = device.createTexture({
    size,
    format: 'rgba32float',
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
  });
  if (fullRows > 0)
    device.queue.writeTexture({ texture }, data as Float32Array<ArrayBuffer>, { bytesPerRow: 16 * WIDTH }, [
      WIDTH,
      fullRows,
    ]);
  if (rest.length > 0) device.queue.writeTexture({ texture, origin: [0, fullRows] }, lastRow, {}, [lastRow.length / 4]);
  return texture;
}

export function textureFetches(name: string): NativeFunction[] {
  const fetch = (slot: string): string =>
    `textureLoad(user_${name}, (vec2i(${slot}) >> vec2u(0, ${Math.log2(WIDTH)})) & vec2i(${WIDTH - 1}), 0)`;
  return [
    nativeFunction('loadSlot', `fn fn_@(slot: f32) -> vec4f { return ${fetch('i32(slot)')}; }`, name),
    nativeFunction(
      'loadItem',
      `fn fn_@(start: f32, at: f32, stride: f32, offset: f32) -> vec4f {
      return ${fetch('i32(start) + i32(at) * i32(stride) + i32(offset)')};
    }`,
      name,
    ),
    nativeFunction(
      'loadFloat',
      `fn fn_@(slot: f32, at: f32) -> f32 { return ${fetch('i32(slot) + (i32(at) >> 2)')}[i32(at) & 3]; }`,
      name,
    ),
  ];
}

/** gpu.js knows only buffers. Given this in place of the device, it binds textures where `isTexture` says. */
export function bindingTextures(device: GPUDevice, isTexture: (binding: number) => boolean): GPUDevice {
  const texture = { sampleType: 'unfilterable-float' } as const;
  const changed: Partial<GPUDevice> = {
    createBindGroupLayout: ({ entries }) =>
      device.createBindGroupLayout({
        entries: [...entries].map((entry) =>
          isTexture(entry.binding) ? { ...entry, buffer: undefined, texture } : entry,
        ),
      }),
    createBindGroup: ({ layout, entries }) =>
      device.createBindGroup({
        layout,
        entries: [...entries].map(({ binding, resource }) => {
          const { buffer } = resource as { buffer: GPUBuffer | GPUTexture };
          return { binding, resource: buffer instanceof GPUTexture ? buffer.createView() : resource };
        }),
      }),
  };
  return new Proxy(device, {
    get(_, key: keyof GPUDevice) {
      const value: unknown = changed[key] ?? device[key];
      return typeof value === 'function' ? value.bind(device) : value;
    },
  });
}
