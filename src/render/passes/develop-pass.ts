// Makes a still's picture with its light mix, or one of its passes in the picture's place.
import { ZERO } from '../../math/vector.ts';
import { readPass } from '../../scene/passes.ts';
import type { Engine } from '../engine.ts';
import { develop, type Development } from '../stills/develop.ts';
import type { StillOutput, StillPicture, StillState } from '../stills/types.ts';
import { litOnlyBy, relit } from './values.ts';

export async function developPass<Output extends StillOutput>(
  engine: Engine,
  state: StillState,
  pass: string | undefined,
  job: Development<Output>,
): Promise<Pick<StillPicture, Output>> {
  const { display, background, files } = job.presentation;
  if (job.outputs.length === 0) return develop(engine, state, job);
  const { kind, name } = readPass(pass) ?? {};
  if (!kind) return develop(engine, relit(state, display), job);
  if (kind !== 'lights')
    return (await import('./single-pass.ts')).surfacePicture(state, kind, name, job.outputs) as StillPicture;

  // A backdrop is no group's light.
  const presentation = {
    display,
    background: background.kind === 'transparent' ? background : ({ kind: 'color', color: ZERO } as const),
    files: files && { ...files, photo: undefined },
  };
  return develop(engine, litOnlyBy(state, name!, display), { ...job, presentation });
}
