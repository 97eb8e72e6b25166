// Denoises a film with the network, a window at a time.
import { BLOCK, blockMeanKernel, collectKernel, feedKernel } from '../../../kernels/film/denoise/network-io.ts';
import { lowered } from '../../../lowering/lowered.ts';
import type { Pixels } from '../../../math/records.ts';
import type { Size } from '../../../math/size.ts';
import { vec2 } from '../../../math/vector.ts';
import type { DeviceImage } from '../../device.ts';
import type { Engine } from '../../engine.ts';
import type { Layers } from '../layers.ts';
import { GRAIN, UNet } from './u-net.ts';
import type { Weights } from './weights.ts';

const BLOCK_MEAN = lowered(blockMeanKernel);
const FEED = lowered(feedKernel);
const COLLECT = lowered(collectKernel);

/** Four planes of this side fill the tallest texture that WebGL 2 guarantees. */
const WINDOW = 512;
/** Pixels further apart than this hardly affect each other. */
export const NETWORK_REACH = 48;
/** A tile of this side fits one window, with its margins and wherever it lies. */
export const NETWORK_TILE = WINDOW - 2 * NETWORK_REACH - 2 * GRAIN;

const MIDDLE_GREY = 0.18;

/** Takes the geometric mean of the blocks' luminance to middle grey. */
function exposureFor(luminances: readonly number[]): number {
  const lit = luminances.filter((value) => value > 1e-8);
  return lit.length > 0 ? MIDDLE_GREY / Math.exp(lit.reduce((sum, value) => sum + Math.log(value), 0) / lit.length) : 1;
}

const blocksOf = ({ width, height }: Size): Size => ({
  width: Math.ceil(width / BLOCK),
  height: Math.ceil(height / BLOCK),
});

/** For a picture in main memory, all of whose tiles must share it. */
export function networkExposure(image: Pixels): number {
  const { width, height } = blocksOf(image);
  return exposureFor(
    Array.from({ length: width * height }, (_, i) => blockMeanKernel(i % width, Math.floor(i / width), { image }).w),
  );
}

async function exposureOn(engine: Engine, image: DeviceImage): Promise<number> {
  const { width, height } = blocksOf(image);
  const blocks = engine.device.createImage(width, height);
  try {
    await engine.run(BLOCK_MEAN, blocks, { image });
    return exposureFor(Array.from((await engine.device.read(blocks)).data).filter((_, index) => index % 4 === 3));
  } finally {
    blocks.dispose();
  }
}

interface Span {
  /** What the network sees, and what is kept of that. The ends are not included. */
  readonly seen: readonly [number, number];
  readonly kept: readonly [number, number];
}

/** Along one side of a film that begins at `offset` in the picture, to whose grain the windows keep. */
function spansOf(offset: number, length: number): Span[] {
  const from = -(offset % GRAIN);
  const grains = Math.ceil((length - from) / GRAIN);
  const count = grains * GRAIN <= WINDOW ? 1 : Math.ceil((grains * GRAIN) / (WINDOW - 2 * NETWORK_REACH));
  const cut = (index: number): number => from + GRAIN * Math.round((grains * index) / count);
  return Array.from({ length: count }, (_, index) => ({
    seen: [Math.max(cut(index) - NETWORK_REACH, from), Math.min(cut(index + 1) + NETWORK_REACH, cut(count))],
    kept: [cut(index), cut(index + 1)],
  }));
}

export interface Inference {
  readonly weights: Weights;
  /** Where the film lies in the picture. */
  readonly corner: { readonly left: number; readonly bottom: number };
  readonly exposure: number | undefined;
}

/** Leaves the light in the `inferred` layer. */
export async function infer(
  engine: Engine,
  layers: Layers,
  { weights, corner, exposure: given }: Inference,
): Promise<DeviceImage> {
  const [mean, guides] = [layers.get('mean'), layers.get('guides')];
  const exposure = given ?? (await exposureOn(engine, mean));
  const network = new UNet(engine, weights);
  try {
    let light = mean;
    for (const up of spansOf(corner.bottom, layers.height)) {
      for (const across of spansOf(corner.left, layers.width)) {
        const [width, height] = [across, up].map(({ seen }) => seen[1] - seen[0]);
        const film = { mean, guides, window: { left: across.seen[0], top: up.seen[1] - 1, height, exposure } };
        const input = network.create({ width, height }, 2, 1);
        await engine.run(FEED, input.images, film);
        const output = await network.run(input);
        const [low, high] = [vec2(across.kept[0], up.kept[0]), vec2(across.kept[1] - 1, up.kept[1] - 1)];
        light = await layers.draw('inferred', COLLECT, {
          ...film,
          output: output.images.even,
          low,
          high,
          before: light,
        });
        network.free(output);
        // A GPU is not waited for otherwise, and would be handed more memory and work than it should hold at once.
        await engine.finish();
        await engine.giveWay();
      }
    }
    return light;
  } finally {
    network.dispose();
  }
}
