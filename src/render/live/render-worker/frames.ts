// Makes the live pictures: denoises a film, steadies it with the picture before, and displays it.
import { channelKernel } from '../../../kernels/film/channels.ts';
import { reprojectKernel, type Exposure } from '../../../kernels/film/reproject.ts';
import { lowered } from '../../../lowering/lowered.ts';
import type { OnDevice, DeviceImage } from '../../device.ts';
import { display, type Presentation } from '../../film/display.ts';
import type { Film } from '../../film/film.ts';
import { CHANNELS, type Channel } from '../types.ts';

const REPROJECT = lowered(reprojectKernel);
const CHANNEL = lowered(channelKernel);

/** A developed picture, and the film whose layers hold it. */
export interface Frame extends OnDevice<Exposure> {
  readonly film: Film;
}

/** Good until the film is developed or started again. */
export const frameOf = (film: Film): Frame => ({
  film,
  picture: film.layers.get('picture'),
  guides: film.layers.get('guides'),
  camera: film.settings.shot.camera,
});

/** Good until the film's next frame is kept. */
export function keptFrameOf(film: Film): Frame {
  film.layers.keep('keptPicture', 'picture');
  film.layers.keep('keptGuides', 'guides');
  return frameOf(film);
}

/** Sets the film's `picture` layer, of which `share` comes from `history`. Its guides must be there. */
export async function developLive(
  film: Film,
  denoised: boolean,
  history: Frame | undefined,
  share: number,
): Promise<void> {
  const { layers } = film;
  const picture = denoised ? await film.denoise() : layers.get('mean');
  if (history && share > 0) {
    const current = { ...frameOf(film), picture };
    await layers.draw('picture', REPROJECT, { current, earlier: history, share });
  } else {
    layers.keep('picture', denoised ? 'scratch' : 'mean');
  }
  layers.release('scratch', 'noise');
}

/** Display values for a frame's picture, or for one of its guides. `middleDistance` is the depth view's middle grey. */
export function displayLive(
  { film: { layers }, picture, guides }: Frame,
  presentation: Presentation,
  channel: Channel,
  middleDistance: number,
): Promise<DeviceImage> {
  if (channel === 'color') return display(layers, picture, presentation);
  return layers.draw('scratch', CHANNEL, {
    guides,
    costs: layers.get('cost'),
    channel: CHANNELS.indexOf(channel),
    middleDistance,
  });
}
