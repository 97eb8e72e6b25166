// Makes the photon map for a run of samples.
import { PHOTON_TARGET } from '../../kernels/caustics/emit.ts';
import { NO_PHOTONS } from '../../kernels/caustics/map.ts';
import { photonKernel, PHOTONS_PER_ROW, type PhotonInputs } from '../../kernels/caustics/photon.ts';
import { SAMPLES_PER_MAP } from '../../kernels/path/detour.ts';
import { lowered } from '../../lowering/lowered.ts';
import { write, type Slots } from '../../math/records.ts';
import type { OnDevice } from '../device.ts';
import type { Engine } from '../engine.ts';
import type { Shot } from '../film/shot.ts';
import type { PhotonPlan } from './plan.ts';
import { sortPhotons, type SortedPhotons } from './sort.ts';

const PHOTONS = lowered(photonKernel);

const generationOf = (sample: number): number => Math.floor(sample / SAMPLES_PER_MAP);

/** How many samples, from this one on, share its map. */
export const samplesWithMap = (sample: number): number => SAMPLES_PER_MAP - (sample % SAMPLES_PER_MAP);

function packTargets({ targets }: PhotonPlan): Slots {
  const data = new Float32Array(4 * targets.length * PHOTON_TARGET.slots);
  targets.forEach((target, index) => write(PHOTON_TARGET, data, index * PHOTON_TARGET.slots, target));
  return data;
}

async function tracePhotons(
  engine: Engine,
  shot: Shot,
  plan: PhotonPlan,
  generation: number,
  lookup: Slots,
  spent?: Slots,
): Promise<SortedPhotons> {
  const { device } = engine;
  const { count, focus, low, high } = plan;
  const targets = device.createBuffer(packTargets(plan));
  try {
    const settings = { ...shot, scene: engine.sceneBuffers, photons: { ...NO_PHOTONS, glossy: plan.glossy } };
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
    return sortPhotons(traced, plan, generation, lookup, spent);
  } finally {
    targets.dispose();
  }
}

export class PhotonPass {
  private readonly engine: Engine;
  private held:
    | { readonly shot: Shot; readonly generation: number; readonly base: Slots; readonly sorted: SortedPhotons }
    | undefined;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  /** The map for this sample, added to the `base` lookup. */
  async mapFor(shot: Shot, plan: PhotonPlan | undefined, sample: number, base: Slots): Promise<SortedPhotons> {
    if (!plan) return { map: NO_PHOTONS, lookup: base };
    const generation = generationOf(sample);
    const same = this.held?.shot === shot && this.held.base === base ? this.held : undefined;
    if (same?.generation === generation) return same.sorted;
    this.held = undefined;
    const sorted = await tracePhotons(this.engine, shot, plan, generation, base, same?.sorted.lookup);
    this.held = { shot, generation, base, sorted };
    return sorted;
  }
}
