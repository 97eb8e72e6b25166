// Renders the reference scenes with the built command.
import { join } from 'node:path';
import { CASES, type Case } from '../support/cases.ts';
import { raystep, reference, scratchFolder } from '../support/command.ts';
import { readPfm, relativeMse } from '../support/pictures.ts';

export interface Timing {
  readonly samples: number;
  /** From the start to the first finished sample, and then for the rest. */
  readonly setupMs: number;
  readonly renderMs: number;
}

export interface Measurement extends Timing {
  readonly pathsPerSecond: number;
  /** Relative mean squared error against the reference. */
  readonly error: number;
}

export const caseNamed = (name: string): Case => CASES.find((item) => item.name === name)!;

export const SCRATCH = scratchFolder((cleanUp) => process.on('exit', cleanUp));
export const PICTURE = join(SCRATCH, 'picture.pfm');

export const flags = (options: Record<string, string | number | true>): string[] =>
  Object.entries(options).flatMap(([name, value]) => (value === true ? [`--${name}`] : [`--${name}`, String(value)]));

/** Of the picture that was just written to `PICTURE`. */
export function measure(item: Case, timing: Timing): Measurement {
  const pathsPerSecond = (item.width * item.height * (timing.samples - 1) * 1000) / timing.renderMs;
  return { ...timing, pathsPerSecond, error: relativeMse(readPfm(PICTURE), readPfm(reference(item.reference))) };
}

/** The time to reach any given error is in proportion to this. */
export const timeToError = ({ error, samples, pathsPerSecond }: Measurement): number =>
  (error * samples) / pathsPerSecond;

export async function renderCase(item: Case, options: Parameters<typeof flags>[0]): Promise<Measurement> {
  const { width, height } = item;
  const env = item.env ? reference(item.env) : 'none';
  const result = await raystep([
    'render',
    reference(item.scene),
    ...flags({ out: PICTURE, env, width, height, ...options }),
  ]);
  if (options.backend && result.backend !== options.backend)
    throw new Error(`${String(result.backend)} ran in place of ${options.backend}.`);
  return measure(item, result as unknown as Timing);
}
