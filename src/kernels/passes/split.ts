// The trace kernel again, but one that also tells how much of its light came from each of four groups.
import { loadPixel } from '../../math/records.ts';
import { add4, maxComponent, sub, vec4, xyz, type Vec4 } from '../../math/vector.ts';
import { NONE } from '../layouts.ts';
import { groupOfSurface } from '../lights/area.ts';
import { ENVIRONMENT_GROUP } from '../lights/light.ts';
import { startPath, type Vertex } from '../path/path.ts';
import { nextVertex, noShadowCatch, sampleValue } from '../path/sample.ts';
import type { TraceInputs } from '../trace-inputs.ts';
import { instanceAt, openWorld, type World } from '../world.ts';
import { addBanks, bankPixels, credited, DARK_BANK, tinted, type Bank, type BankPixels } from './bank.ts';

export interface SplitInputs extends TraceInputs {
  readonly groups: Vec4;
}

export interface SplitPixels extends BankPixels {
  readonly total: Vec4;
}

/** Light is found in three ways: by running into it, by aiming at it, and as photons. */
function lightAt(world: World, vertex: Vertex, groups: Vec4): Bank {
  const focused = tinted(vertex.causticShares, vertex.caustic);
  const met = vertex.instance === NONE ? ENVIRONMENT_GROUP : groupOfSurface(world, instanceAt(world, vertex.instance));
  return credited(credited(focused, groups, vertex.light.group, vertex.direct), groups, met, vertex.emitted);
}

/** Sums over the samples. `total` is what `traceKernel` gives. */
export function splitKernel(x: number, y: number, inputs: SplitInputs): SplitPixels {
  const { settings, firstSample, sampleCount, groups } = inputs;
  let total = vec4(0, 0, 0, 0);
  let sum = DARK_BANK;
  if (inputs.masked && loadPixel(inputs.mask, x, y).w !== 0) return { total, ...bankPixels(sum) };

  const world = openWorld(settings.scene);
  for (let sample = firstSample; sample < firstSample + sampleCount; sample++) {
    const path = { ...startPath(world, settings, inputs.left + x, inputs.bottom + y, sample), groups };
    const floor = noShadowCatch();
    let bank = DARK_BANK;
    while (path.alive) {
      const vertex = nextVertex(world, settings, path, floor);
      if (!floor.caught) bank = addBanks(bank, lightAt(world, vertex, groups));
    }
    const value = sampleValue(settings, path, floor);
    // A shadow-catching floor shows not the light that falls on it, but the environment behind it.
    if (floor.caught && settings.showEnvironment)
      bank = credited(bank, groups, ENVIRONMENT_GROUP, sub(xyz(value), floor.before));
    total = add4(total, value);
    // A sample that was thrown out as beyond reason is black.
    if (maxComponent(xyz(value)) > 0) sum = addBanks(sum, bank);
  }
  return { total, ...bankPixels(sum) };
}
