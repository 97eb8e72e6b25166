// Choosing a backplate or a LUT, and setting the white balance by a click.
import { naming } from '../../formats/errors.ts';
import { add, addScaled, vec3, ZERO } from '../../math/vector.ts';
import type { DroppedFile, Picked } from '../../render/live/page/live-view.ts';
import { onPhotograph } from '../../scene/editing/backplate.ts';
import { changeSettings } from '../../scene/editing/edits.ts';
import { balanceFor } from '../../scene/lighting/white-balance.ts';
import type { ImageFile } from '../../scene/materials/scene-material.ts';
import { hashOf } from '../../scene/persistence/asset-hashes.ts';
import { pickFiles } from '../files/gather.ts';
import { baseName, keepAssets } from '../files/importing.ts';
import { attempt } from '../notices/toasts.ts';
import { askForClick, withdrawClickRequest } from '../stage/click-request.ts';
import { liveView } from '../state/renderer.ts';
import { edit, editSettings, endGesture, offerUndo, scene, sitting } from '../state/scene.ts';

export const WHITE_PROMPT = 'Click something that should be white or grey';
/** The small picture that measures a clicked colour: its side in pixels, its share of the view's angle, its samples. */
const SPOT = { side: 8, share: 0.015, samples: 32 };

/** What `prepare` returns is done as a step of its own, unless another scene has been opened meanwhile. */
async function inThisScene(prepare: () => Promise<() => void>): Promise<void> {
  const opened = sitting.peek();
  const apply = await prepare();
  if (sitting.peek() !== opened) return;
  endGesture();
  apply();
}

async function stored({ path, file }: DroppedFile): Promise<[ImageFile, Uint8Array]> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const hash = await hashOf(bytes);
  keepAssets(new Map([[hash, bytes]]));
  return [{ name: baseName(path), hash }, bytes];
}

/** Each is read first, so that a broken file never enters the scene. */
export const applyLut = (dropped: DroppedFile): Promise<void> =>
  inThisScene(async () => {
    const [[lut, bytes], { readCubeLut }] = await Promise.all([
      stored(dropped),
      import('../../formats/images/cube-lut.ts'),
    ]);
    await naming(lut.name, () => readCubeLut(bytes));
    return () => {
      editSettings('LUT', 'display', { lut });
      offerUndo(`Graded by “${lut.name}”`);
    };
  });

export const applyPhoto = (dropped: DroppedFile): Promise<void> =>
  inThisScene(async () => {
    const [photo] = await stored(dropped);
    const facts = await liveView().describePhoto(photo);
    return () => {
      const withShadow = changeSettings('floor', { kind: 'shadow' });
      edit('Backplate', (document) => withShadow(onPhotograph(photo, facts)(document)));
      offerUndo(
        `Set on “${photo.name}”`,
        facts.focalLength ? [`The camera took its ${facts.focalLength} mm lens.`] : [],
      );
    };
  });

function choose(failure: string, apply: (file: DroppedFile) => Promise<void>): void {
  const picked = pickFiles();
  attempt(failure, async () => {
    const [file] = await picked;
    if (file) await apply(file);
  });
}

export const chooseLut = (): void => choose('The LUT could not be used', applyLut);
export const choosePhoto = (): void => choose('The photograph could not be used', applyPhoto);

/** The spot is rendered afresh, since what the screen shows has been through the tone map. */
async function balanceOn({ position, sight, distance }: Picked): Promise<() => void> {
  const {
    camera: { up, fov },
    background,
    display,
    sampling,
  } = scene.value;
  const eye = addScaled(position, sight, -distance);
  const { linear } = await liveView().renderStill(
    {
      width: SPOT.side,
      height: SPOT.side,
      camera: {
        eye,
        target: position,
        up,
        projection: 'perspective',
        fov: SPOT.share * fov,
        aperture: 0,
        focusDistance: 0,
      },
      background,
      display: { ...display, denoise: false },
      sampling: { ...sampling, samples: SPOT.samples, noiseTarget: 0, timeLimit: 0, suppressFireflies: true },
    },
    { outputs: ['linear'], sceneId: 'spot' },
  );
  let sum = ZERO;
  for (let at = 0; at < linear.data.length; at += 4)
    sum = add(sum, vec3(linear.data[at], linear.data[at + 1], linear.data[at + 2]));
  if (!(Math.min(sum.x, sum.y, sum.z) > 0)) throw new Error('That spot is black, or of a pure colour.');
  return () => editSettings('White balance', 'display', { whiteBalance: balanceFor(sum) });
}

export function pickWhite(): void {
  askForClick(WHITE_PROMPT, (picked) => {
    withdrawClickRequest();
    attempt('The white balance could not be set', () => inThisScene(() => balanceOn(picked)));
  });
}
