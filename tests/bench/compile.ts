// The size of the trace kernel once lowered, and what compiling it costs.
import type { Feature } from '../../src/kernels/features.ts';
import { specialize, statementCount } from '../../src/lowering/optimize.ts';
import { print } from '../../src/lowering/print.ts';
import { BACKENDS } from '../../src/render/device.ts';
import { GPU_SPELLINGS } from '../../src/render/devices/gpu-common.ts';
import { openDevice } from '../../src/render/devices/open.ts';
import { TRACE } from '../support/devices/trace.ts';
import { caseNamed, renderCase } from './renders.ts';
import { figure, rounded } from './report.ts';

const FEATURE_SETS: Record<string, Feature[] | undefined> = {
  'Matte, with area lights': ['areaLights', 'smoothNormals'],
  'Every feature': undefined,
};

export async function compileCost(): Promise<void> {
  const device = await openDevice('webasm', { threads: 1 });
  for (const [label, features] of Object.entries(FEATURE_SETS)) {
    const startedAt = performance.now();
    device.compile(TRACE, features);
    const compileMs = performance.now() - startedAt;
    const body = specialize(TRACE, features);
    const { source } = print(body, TRACE.inputs, {
      parameters: [],
      prologue: '',
      passesMemory: false,
      spellings: GPU_SPELLINGS,
    });
    const size = `${rounded(statementCount(body))} operations, ${rounded(source.length / 1000)} kB for gpu.js`;
    figure(label, `${size}, ${rounded(compileMs)} ms to WebAssembly`);
  }
  device.dispose();

  // These scenes are small, so that nearly all of the time is starting the back end and compiling.
  for (const name of ['cornell', 'glass-mirror']) {
    const times: string[] = [];
    for (const backend of BACKENDS) {
      const { setupMs } = await renderCase(caseNamed(name), { backend, samples: 1 });
      times.push(`${backend} ${rounded(setupMs / 1000)} s`);
    }
    figure(`First sample of ${name}`, times.join(', '));
  }
}
