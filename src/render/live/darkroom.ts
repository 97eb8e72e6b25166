// Makes the live pictures: denoises a film, steadies it with the picture before, and displays it.
import { channelKernel } from '../../kernels/film/channels.ts';
import { reprojectKernel, type Exposure } from '../../kernels/film/reproject.ts';
import { lowered } from '../../lowering/lowered.ts';
import type { OnDevice, DeviceImage } from '../device.ts';
import { denoise } from '../film/denoise.ts';
import { display, type Look } from '../film/display.ts';
import type { Film } from '../film/film.ts';
import { CHANNELS, type Channel } from './types.ts';

const REPROJECT = lowered(reprojectKernel);
const CHANNEL = lowered(channelKernel);

/** A picture that was on screen, and the film whose layers hold it. */
export interface History extends OnDevice<Exposure> {
  readonly film: Film;
}

/** Holds on to a developed film's picture, even once the film starts again. */
export function keepAsHistory(film: Film): History {
  const { layers } = film;
  return { film, picture: layers.keep('keptPicture', 'picture'), guides: layers.keep('keptGuides', 'guides'), camera: film.settings.shot.camera };
}

/** Sets the film's `picture` layer, of which `share` comes from `history`. Its guides must be there. */
export async function developLive(film: Film, denoised: boolean, history: History | undefined, share: number): Promise<void> {
  const { layers } = film;
  const picture = denoised ? await denoise(layers, film.samples) : layers.get('mean');
  if (history && share > 0) {
    const current = { picture, guides: layers.get('guides'), camera: film.settings.shot.camera };
    await layers.draw('picture', REPROJECT, { current, earlier: { picture: history.picture, guides: history.guides, camera: history.camera }, share });
  } else {
    layers.keep('picture', denoised ? 'scratch' : 'mean');
  }
  layers.release('scratch', 'noise');
}

/** Display values for the film's picture, or for one of its guides. `middleDistance` is the depth view's middle grey. */
export function displayLive({ layers }: Film, look: Look, channel: Channel, middleDistance: number): Promise<DeviceImage> {
  if (channel === 'color') return display(layers, layers.get('picture'), look, 0, 0);
  return layers.draw('scratch', CHANNEL, { guides: layers.get('guides'), channel: CHANNELS.indexOf(channel), middleDistance });
}
