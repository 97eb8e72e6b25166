// Runs the trace kernel by itself on a model file, without the renderer around it.
import { fileSet, readModel, readPanorama } from '../../../src/formats/index.ts';
import { NO_PHOTONS } from '../../../src/kernels/caustics/map.ts';
import type { Feature } from '../../../src/kernels/features.ts';
import type { TraceInputs } from '../../../src/kernels/trace-inputs.ts';
import { traceKernel } from '../../../src/kernels/trace.ts';
import { lowered } from '../../../src/lowering/lowered.ts';
import { applyUpdate } from '../../../src/packing/packed-scene.ts';
import { ScenePacker } from '../../../src/packing/scene-packer.ts';
import type { Device, OnDevice } from '../../../src/render/device.ts';
import { shotFor } from '../../../src/render/film/shot.ts';
import { documentForModel } from '../../../src/scene/opening/staging.ts';

export const TRACE = lowered(traceKernel);

export interface TraceJob {
  readonly inputs: TraceInputs;
  readonly features: readonly Feature[];
}

export async function traceJob(
  glb: Uint8Array,
  hdr: Uint8Array | undefined,
  width: number,
  height: number,
): Promise<TraceJob> {
  const model = await readModel(fileSet({ 'scene.glb': glb }), 'scene.glb');
  const panorama = hdr && (await readPanorama('sky.hdr', hdr));
  const staged = documentForModel(model, { entry: 'scene.glb', files: {} }, { aspect: width / height, plain: true });
  const source = hdr ? ({ kind: 'image', name: 'sky.hdr', hash: '' } as const) : ({ kind: 'none' } as const);
  const document = { ...staged, environment: { ...staged.environment, source } };
  const scene = applyUpdate(undefined, new ScenePacker().pack(document, { model: () => model, panorama }));
  const settings = {
    ...shotFor(document, width, height, scene),
    scene: scene.buffers,
    photons: NO_PHOTONS,
    bounces: 7,
    glassBounces: 0,
    seed: 1,
    showEnvironment: true,
  };
  const mask = { width: 1, height: 1, data: new Float32Array(4) };
  return {
    features: scene.features,
    inputs: { settings, left: 0, bottom: 0, firstSample: 0, sampleCount: 1, masked: false, mask },
  };
}

export function uploadInputs(device: Device, inputs: TraceInputs): OnDevice<TraceInputs> {
  const scene = Object.fromEntries(
    Object.entries(inputs.settings.scene).map(([name, data]) => [name, device.createBuffer(data)]),
  );
  return {
    ...inputs,
    settings: { ...inputs.settings, scene },
    mask: device.createImage(1, 1),
  } as OnDevice<TraceInputs>;
}
