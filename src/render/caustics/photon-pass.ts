// Makes the photon map for a run of samples, and keeps it on the device while they are traced.
import { PHOTON_TARGET } from '../../kernels/caustics/emit.ts';
import { NO_PHOTONS } from '../../kernels/caustics/map.ts';
import { photonKernel, PHOTONS_PER_ROW, type PhotonInputs } from '../../kernels/caustics/photon.ts';
import { SAMPLES_PER_MAP } from '../../kernels/path/detour.ts';
import type { PathSettings } from '../../kernels/trace-inputs.ts';
import { lowered } from '../../lowering/lowered.ts';
import { write, type Slots } from '../../math/records.ts';
import type { DeviceBuffer, OnDevice } from '../device.ts';
import type { Engine } from '../engine.ts';
import type { Shot } from '../film/shot.ts';
import type { PhotonPlan } from './plan.ts';
import { sortPhotons, type SortedPhotons } from './sort.ts';

const PHOTONS = lowered(photonKernel);

export const generationOf = (sample: number): number => Math.floor(sample / SAMPLES_PER_MAP);

/** How many samples, from this one on, share its map. */
export const samplesWithMap = (sample: number): number => SAMPLES_PER_MAP - (sample % SAMPLES_PER_MAP);

function packTargets({ targets }: PhotonPlan): Slots {
  const data = new Float32Array(4 * targets.length * PHOTON_TARGET.slots);
  targets.forEach((target, index) => write(PHOTON_TARGET, data, index * PHOTON_TARGET.slots, target));
  return data;
}

export async function tracePhotons(
  engine: Engine,
  shot: Shot,
  plan: PhotonPlan,
  generation: number,
  spent?: Slots,
): Promise<SortedPhotons> {
  const { device } = engine;
  const { count, focus, low, high } = plan;
  const targets = device.createBuffer(packTargets(plan));
  try {
    const settings = { ...shot, scene: engine.sceneBuffers, photons: NO_PHOTONS };
    const inputs: OnDevice<PhotonInputs> = {
      settings,
      aim: { targets, targetCount: plan.targets.length, focus, low, high },
      generation,
      count,
    };
    const traced = await engine.traceToMemory(
      PHOTONS,
      { width: PHOTONS_PER_ROW, height: count / PHOTONS_PER_ROW },
      inputs,
    );
    return sortPhotons(traced, plan, generation, engine.sceneLookup, spent);
  } finally {
    targets.dispose();
  }
}

export class PhotonPass {
  private readonly engine: Engine;
  private held:
    | {
        readonly shot: Shot;
        readonly generation: number;
        readonly map: SortedPhotons['map'];
        readonly lookup: DeviceBuffer;
        readonly data: Slots;
      }
    | undefined;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  /** What the trace kernel needs for this sample, and for the others that share its map. */
  async settingsFor(shot: Shot, sample: number): Promise<OnDevice<PathSettings>> {
    const { engine } = this;
    if (!shot.photonPlan) return { ...shot, scene: engine.sceneBuffers, photons: NO_PHOTONS };
    const generation = generationOf(sample);
    if (this.held?.shot !== shot || this.held.generation !== generation) {
      const spent = this.held?.shot === shot ? this.held.data : undefined;
      this.dispose();
      const { map, lookup } = await tracePhotons(engine, shot, shot.photonPlan, generation, spent);
      this.held = { shot, generation, map, lookup: engine.device.createBuffer(lookup), data: lookup };
    }
    return { ...shot, scene: { ...engine.sceneBuffers, lookup: this.held.lookup }, photons: this.held.map };
  }

  dispose(): void {
    this.held?.lookup.dispose();
    this.held = undefined;
  }
}
