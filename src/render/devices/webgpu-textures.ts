// Buffers as textures, for an emulated GPU only. SwiftShader reads a storage buffer one float and one lane at a time,
// each behind a branch, which is slow to run and to compile. A real GPU has no such trouble, and keeps its storage
// buffers.
/// <reference types="@webgpu/types" />
import type { NativeFunction } from 'gpu.js/src/backend/kernel.js';
import { nativeFunction } from './gpu-common.ts';
import { rewrite } from './rewrite.ts';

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

/**
 * Every step is exact in float32, even for an item past slot 2^24, because rows are counted apart from the slots within
 * them.
 */
const ADDRESSING = `
fn rowOf(slot: f32) -> f32 { return floor(slot * ${1 / WIDTH}); }
fn slotPlace(firstRow: f32, slot: f32, rowHeight: f32) -> vec2f {
  let row = rowOf(slot);
  return vec2f(slot * ${1 / WIDTH} - row + ${0.5 / WIDTH}, (firstRow + row + 0.5) * rowHeight);
}
fn itemPlace(start: f32, at: f32, stride: f32, offset: f32, rowHeight: f32) -> vec2f {
  let rest = (start - rowOf(start) * ${WIDTH}) + (at - rowOf(at) * ${WIDTH}) * stride + offset;
  return slotPlace(rowOf(start) + rowOf(at) * stride, rest, rowHeight);
}
fn partOf(slot: vec4f, at: f32) -> f32 {
  let part = at - 4 * floor(at * 0.25);
  return select(select(slot.x, slot.y, part == 1), select(slot.z, slot.w, part == 3), part >= 2);
}`;

/**
 * Through a sampler, which keeps within bounds by itself. The checks that a browser adds to `textureLoad` cost more
 * than the fetch.
 */
export function textureFetches(name: string): NativeFunction[] {
  const fetch = (place: string, operands: string): string =>
    `textureSampleLevel(user_${name}, nearest, ${place}(${operands}, rowHeight_${name}), 0)`;
  return [
    nativeFunction('loadSlot', `fn fn_@(slot: f32) -> vec4f { return ${fetch('slotPlace', '0, slot')}; }`, name),
    nativeFunction(
      'loadItem',
      `fn fn_@(start: f32, at: f32, stride: f32, offset: f32) -> vec4f {
      return ${fetch('itemPlace', 'start, at, stride, offset')};
    }`,
      name,
    ),
    nativeFunction(
      'loadFloat',
      `fn fn_@(slot: f32, at: f32) -> f32 { return partOf(${fetch('slotPlace', '0, slot + floor(at * 0.25)')}, at); }`,
      name,
    ),
  ];
}

/** Turns the `Slots` of a shader from gpu.js into textures, and adds a sampler after its last binding. */
export function declaringTextures(wgsl: string): string {
  const buffers = /var<storage, read> user_(slots\d+) : array<vec4f>/g;
  const measuring = Array.from(
    wgsl.matchAll(buffers),
    ([, name]) => `rowHeight_${name} = 1 / f32(textureDimensions(user_${name}).y);`,
  );
  const declared = rewrite(wgsl, buffers, 'var user_$1 : texture_2d<f32>; var<private> rowHeight_$1 : f32');
  return [
    rewrite(declared, 'let data_index', `${measuring.join(' ')} $&`),
    `@group(0) @binding(${wgsl.match(/@binding/g)!.length}) var nearest : sampler;`,
    ADDRESSING,
  ].join('\n');
}

function endingWith<Last, Entry>(last: Last, entries: Entry[]): (Entry | (Last & { binding: number }))[] {
  return [...entries, { ...last, binding: entries.length }];
}

/** gpu.js knows only buffers. Given this in place of the device, it binds textures where `isTexture` says. */
export function bindingTextures(device: GPUDevice, isTexture: (binding: number) => boolean): GPUDevice {
  const texture = { sampleType: 'unfilterable-float' } as const;
  const sampler = { visibility: GPUShaderStage.COMPUTE, sampler: { type: 'non-filtering' } } as const;
  const nearest = { resource: device.createSampler() };
  const changed: Partial<GPUDevice> = {
    createBindGroupLayout: ({ entries }) =>
      device.createBindGroupLayout({
        entries: endingWith(
          sampler,
          Array.from(entries, (entry) => (isTexture(entry.binding) ? { ...entry, buffer: undefined, texture } : entry)),
        ),
      }),
    createBindGroup: ({ layout, entries }) =>
      device.createBindGroup({
        layout,
        entries: endingWith(
          nearest,
          Array.from(entries, ({ binding, resource }) => {
            const { buffer } = resource as { buffer: GPUBuffer | GPUTexture };
            return { binding, resource: buffer instanceof GPUTexture ? buffer.createView() : resource };
          }),
        ),
      }),
  };
  return new Proxy(device, {
    get(_, key: keyof GPUDevice) {
      const value: unknown = changed[key] ?? device[key];
      return typeof value === 'function' ? value.bind(device) : value;
    },
  });
}
