// The largest ordinary scene, on a WebGPU device that has only the limits which the standard guarantees.
import { traceKernel } from '../../../src/kernels/trace.ts';
import { vec3, ZERO } from '../../../src/math/vector.ts';
import { applyUpdate } from '../../../src/packing/packed-scene.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import { openBestDevice } from '../../../src/render/devices/open.ts';
import { texelBudgetOf } from '../../../src/render/texture-budget.ts';
import type { Texture } from '../../../src/scene/material.ts';
import { documentOf, levelSquare, traceInputs, type SmallScene } from '../small-scenes.ts';
import { TRACE, uploadInputs } from './trace.ts';

const SIZE = 8;

export interface LimitsReport {
  readonly bufferBytes: number;
  readonly warnings: readonly string[];
  /** The share of pixels in which the device and the kernel called directly agree, and are not black. */
  readonly agreement: number;
}

function plainTexture(side: number, grey: number): Texture {
  const image = { width: side, height: side, data: new Uint8Array(4 * side * side).fill(grey) };
  return { image, uvSet: 0, wrapU: 'repeat', wrapV: 'repeat', filter: 'linear', transform: [1, 0, 0, 0, 1, 0] };
}

/** A 4096 x 2048 panorama, and textures a little past 128 MiB. The one that is seen lies last in its buffer. */
function largeScene(): SmallScene {
  const data = new Float32Array(3 * 4096 * 2048).map((_, i) => 1 + (i % 3) + Math.floor(i / 3000) / 4096);
  const things = [4096, 4096, 64].map((side, i) => ({
    mesh: levelSquare(1, i - 2),
    material: { textures: { baseColor: plainTexture(side, 100 + 50 * i) } },
  }));
  return { things, panorama: { width: 4096, height: 2048, data } };
}

export async function traceOnDefaultLimits(): Promise<LimitsReport> {
  const requestDevice = Reflect.get(GPUAdapter.prototype, 'requestDevice');
  GPUAdapter.prototype.requestDevice = function () {
    return requestDevice.call(this);
  };
  const device = await openBestDevice({ only: 'webgpu' });
  const packer = new ScenePacker();
  packer.texelBudget = texelBudgetOf(device);
  const scene = applyUpdate(undefined, packer.pack(...documentOf(largeScene())));
  const inputs = traceInputs(scene, {
    camera: { eye: vec3(0, 4, 0.1), target: ZERO, fov: 45 },
    size: SIZE,
    bounces: 1,
  });

  const target = device.createImage(SIZE, SIZE);
  await device.compile(TRACE, scene.features).run(target, uploadInputs(device, inputs));
  const { data } = await device.read(target);
  device.dispose();
  const expected = Array.from({ length: SIZE * SIZE }, (_, pixel) =>
    traceKernel(pixel % SIZE, Math.floor(pixel / SIZE), inputs),
  );
  const agreeing = expected.filter(({ x, y, z }, pixel) =>
    [x, y, z].every((value, channel) => Math.abs(data[4 * pixel + channel] - value) < 0.01 * value),
  );
  return {
    bufferBytes: 16 * device.maxBufferSlots,
    warnings: scene.warnings,
    agreement: agreeing.length / expected.length,
  };
}
