// The earlier work that a render is offered, and what the user is told once the renderer has taken or refused it.
import { samplesOf } from '../../render/stills/state.ts';
import type { StillState } from '../../render/stills/types.ts';
import { readPart } from '../files/part-file.ts';
import type { Listener } from '../listener.ts';
import type { Checkpoint } from './checkpoint.ts';

export interface Resumption {
  readonly state: StillState | undefined;
  /** Takes any of the renderer's reports. Only the first counts. */
  hear(report: { readonly resumedSamples: number }): void;
}

function offer(state: StillState | undefined, path: string, listener: Listener, onRefusal: () => void): Resumption {
  let heard = state === undefined;
  return {
    state,
    hear({ resumedSamples }) {
      if (heard) return;
      heard = true;
      if (resumedSamples > 0) listener.onNotice(`Carrying on from ${resumedSamples} samples in ${path}.`);
      else onRefusal();
    },
  };
}

const continues = (later: StillState, earlier: StillState): boolean =>
  later.fingerprint === earlier.fingerprint && samplesOf(later) > samplesOf(earlier);

/** A checkpoint that does not fit is set aside. A part that the user named must fit, or else `fail` is called. */
export async function findResumption(
  checkpoint: Checkpoint | undefined,
  partPath: string | undefined,
  listener: Listener,
  fail: (error: Error) => void,
): Promise<Resumption> {
  const saved = await checkpoint?.read();
  const setAside = (): void => checkpoint?.setAside(`${checkpoint.path} is of another scene or other settings.`);
  if (partPath === undefined) return offer(saved, checkpoint?.path ?? '', listener, setAside);

  const { state } = await readPart(partPath);
  const refuse = (): void =>
    fail(new Error(`${partPath} is not the start of this render: the scene, the settings or the samples differ.`));
  if (checkpoint && saved && continues(saved, state)) return offer(saved, checkpoint.path, listener, refuse);
  if (saved && saved.fingerprint !== state.fingerprint) setAside();
  return offer(state, partPath, listener, refuse);
}
