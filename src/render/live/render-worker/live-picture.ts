// The picture on screen, the films that it is made from, and the picture before it, which steadies it.
import type { Size } from '../../../math/size.ts';
import { distance } from '../../../math/vector.ts';
import type { Device, DeviceImage } from '../../device.ts';
import { hasGpu, type Engine } from '../../engine.ts';
import { guideSamplesFor } from '../../film/denoise.ts';
import { Film, type FilmSettings } from '../../film/film.ts';
import type { View } from '../../stills/types.ts';
import { developLive, displayLive, keptFrameOf, frameOf, type Frame } from './frames.ts';
import { sameJson } from '../same-json.ts';
import type { Channel } from '../types.ts';

export type Screen = (device: Device, image: DeviceImage) => Promise<void>;

export interface LiveDisplay {
  readonly view: View;
  readonly channel: Channel;
}

/** Even a plain picture needs one sample of guides, to be reprojected. */
type Recipe = 'plain' | 'guided' | 'denoised';

/** A picture, and how it was made. */
export interface Developed {
  readonly film: Film;
  readonly recipe: Recipe;
  readonly lightMix: View['display']['lightMix'];
  /** How much of it is the picture before. */
  readonly share: number;
  readonly samples: number;
}

/** A GPU's share of developing is not waited for, and so not measured. It is taken to be this long. */
const GPU_DEVELOPING_MS = 10;

const hasSize = ({ layers }: Film, { width, height }: Size): boolean =>
  layers.width === width && layers.height === height;

function recipeFor({ view, channel }: LiveDisplay): Recipe {
  if (view.display.denoise) return 'denoised';
  return channel === 'color' ? 'plain' : 'guided';
}

const appearanceOf = ({ view: { display, background }, channel }: LiveDisplay): unknown => [
  { ...display, denoise: undefined },
  background,
  channel,
];

export class LivePicture {
  /** Undefined once it has become the history. */
  latest: Developed | undefined;
  /** What is on screen, unless that is the history. */
  shown: Developed | undefined;
  /** How long the latest picture took to make, and how long has gone on tracing since. */
  developingMs = 0;
  tracingMs = 0;
  private readonly engine: Engine;
  private readonly screen: Screen;
  private readonly films = new Set<Film>();
  private history: Frame | undefined;
  private shownAs: unknown;

  constructor(engine: Engine, screen: Screen) {
    this.engine = engine;
    this.screen = screen;
  }

  /** The latest picture becomes the history for the film that starts. */
  startFilm(size: Size, settings: FilmSettings): Film {
    if (this.latest) this.history = keptFrameOf(this.latest.film);
    this.latest = undefined;
    const film =
      [...this.films].find((known) => hasSize(known, size)) ??
      new Film(this.engine, { left: 0, bottom: 0, ...size }, settings);
    this.films.add(film);
    film.restart(settings);
    return film;
  }

  /**
   * Drops the history if it is of another scene or backdrop than `film`, and every other film that has none of these
   * sizes.
   */
  tidy(film: Film, sameScene: boolean, sizes: readonly Size[]): void {
    if (!sameScene || this.history?.film.settings.shot.showEnvironment !== film.settings.shot.showEnvironment)
      this.history = undefined;
    for (const known of this.films) {
      if (known === this.history?.film || sizes.some((size) => hasSize(known, size))) continue;
      known.dispose();
      this.films.delete(known);
    }
  }

  async develop(film: Film, shown: LiveDisplay, share: number): Promise<void> {
    const recipe = recipeFor(shown);
    await film.guides(recipe === 'plain' ? 1 : guideSamplesFor(film.samples));
    const startedAt = performance.now();
    const { display } = shown.view;
    await film.lights.whileRelit(display, () => developLive(film, recipe === 'denoised', this.history, share));
    this.latest = { film, recipe, lightMix: display.lightMix, share, samples: film.samples };
    this.shownAs = undefined;
    await this.show(shown);
    this.developingMs = performance.now() - startedAt + (hasGpu(this.engine.device) ? GPU_DEVELOPING_MS : 0);
    this.tracingMs = 0;
  }

  /** Only a GPU can denoise while a slider is dragged. Any other device shows the new mix first, and denoises later. */
  async relightIfNeeded(shown: LiveDisplay): Promise<void> {
    const { latest } = this;
    const { view } = shown;
    if (!latest || sameJson(latest.lightMix, view.display.lightMix)) return;
    const display = { ...view.display, denoise: view.display.denoise && hasGpu(this.engine.device) };
    await this.develop(latest.film, { ...shown, view: { ...view, display } }, 0);
  }

  /** For when the denoiser or the channel has been switched. */
  async developAgainIfNeeded(shown: LiveDisplay): Promise<void> {
    const { latest } = this;
    if (latest && latest.recipe !== recipeFor(shown)) await this.develop(latest.film, shown, latest.share);
  }

  /** Does nothing if the screen already shows it so. */
  async show(shown: LiveDisplay): Promise<void> {
    const { view, channel } = shown;
    const frame = this.latest ? frameOf(this.latest.film) : this.history;
    if (!frame || sameJson(this.shownAs, appearanceOf(shown))) return;
    const image = await displayLive(frame, view, channel, distance(view.camera.eye, view.camera.target) || 1);
    await this.screen(this.engine.device, image);
    frame.film.layers.release('scratch');
    this.shownAs = appearanceOf(shown);
    this.shown = this.latest;
  }
}
