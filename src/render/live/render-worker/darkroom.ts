// Makes the live pictures: denoises a film, steadies it with the picture before, and displays it.
import { channelKernel } from '../../../kernels/film/channels.ts';
import { reprojectKernel, type Exposure } from '../../../kernels/film/reproject.ts';
import { lowered } from '../../../lowering/lowered.ts';
import type { OnDevice, DeviceImage } from '../../device.ts';
import { denoise } from '../../film/denoise.ts';
import { display, type Look } from '../../film/display.ts';
import type { Film } from '../../film/film.ts';
import { CHANNELS, type Channel } from '../types.ts';

const REPROJECT = lowered(reprojectKernel);
const CHANNEL = lowered(channelKernel);

/** A developed picture, and the film whose layers hold it. */
export interface Print extends OnDevice<Exposure> {
  readonly film: Film;
}

/** Good until the film is developed or started again. */
export const printOf = (film: Film): Print => ({
  film,
  picture: film.layers.get('picture'),
  guides: film.layers.get('guides'),
  camera: film.settings.shot.camera,
});

/** Good until the film's next print is kept. */
export function keptPrintOf(film: Film): Print {
  film.layers.keep('keptPicture', 'picture');
  film.layers.keep('keptGuides', 'guides');
  return printOf(film);
}

/** Sets the film's `picture` layer, of which `share` comes from `history`. Its guides must be there. */
export async function developLive(
  film: Film,
  denoised: boolean,
  history: Print | undefined,
  share: number,
): Promise<void> {
  const { layers } = film;
  const picture = denoised ? await denoise(layers, film.samples) : layers.get('mean');
  if (history && share > 0) {
    const current = { ...printOf(film), picture };
    await layers.draw('picture', REPROJECT, { current, earlier: history, share });
  } else {
    layers.keep('picture', denoised ? 'scratch' : 'mean');
  }
  layers.release('scratch', 'noise');
}

/** Display values for a print's picture, or for one of its guides. `middleDistance` is the depth view's middle grey. */
export function displayLive(
  { film: { layers }, picture, guides }: Print,
  look: Look,
  channel: Channel,
  middleDistance: number,
): Promise<DeviceImage> {
  if (channel === 'color') return display(layers, picture, look, 0, 0);
  return layers.draw('scratch', CHANNEL, { guides, channel: CHANNELS.indexOf(channel), middleDistance });
}
