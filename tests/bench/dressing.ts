// How much of a bare model's speed is left once every part of it is dressed.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { raystep } from '../support/command.ts';
import { cubesObj } from '../support/dressing.ts';
import { COLORS, pngOf } from '../support/formats/images.ts';
import { flags, PICTURE, SCRATCH, type Timing } from './renders.ts';
import { inTurns, medianTarget } from './turns.ts';

const LOOKS = ['Oak', 'Blasted aluminium', 'Tan leather', 'Brushed steel', 'Orange PLA'];

export async function dressedAgainstBare(): Promise<void> {
  const [model, image] = [join(SCRATCH, 'blocks.obj'), join(SCRATCH, 'label.png')];
  await writeFile(
    model,
    cubesObj(Object.fromEntries([0, 1, 2, 3, 4, 5].map((index) => [`block${index}`, 1.2 * index]))),
  );
  await writeFile(image, pngOf(COLORS));
  const looks = [...LOOKS, image].flatMap((look, index) => ['--material', `block${index}=${look}`]);
  const dressing = [...looks, ...flags({ 'round-edges': 0.03, decal: `${image}@0.5,0.5,1,0,0,1,0.6` })];
  const shot = flags({ out: PICTURE, width: 480, height: 160, samples: 24, threads: 1, floor: 'shadow' });
  const time = async (more: string[]): Promise<number> =>
    ((await raystep(['render', model, ...shot, ...more])) as unknown as Timing).renderMs;
  medianTarget(
    'Paths a second, against the bare model',
    await inTurns(async () => (await time([])) / (await time(dressing))),
    'at least',
    0.7,
  );
}
