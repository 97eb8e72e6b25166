// The library for Node: renders a file to pixels.
import { renderJob } from '../node/jobs/render-job.ts';
import { pictureSize } from '../node/opening/adjust-scene.ts';
import { openScene } from '../node/opening/open-scene.ts';
import { OPTION_KINDS } from '../node/options/option-kinds.ts';
import type { SceneOptions } from '../node/options/options.ts';
import { topRowFirst } from '../render/stills/row-order.ts';
import type { Backend, CameraOptions } from './types.ts';

export type { Backend, CameraOptions, Point } from './types.ts';

/** Each means what the option of `raystep render` with the same name does. */
export interface RenderOptions extends CameraOptions {
  readonly width?: number;
  readonly height?: number;
  readonly samples?: number;
  readonly bounces?: number;
  readonly seed?: number;
  readonly env?: string;
  readonly background?: string;
  readonly floor?: 'none' | 'shadow' | 'solid';
  readonly smooth?: number;
  readonly mesh?: 'coarse' | 'normal' | 'fine';
  readonly subdivide?: number;
  readonly exposure?: number | 'auto';
  readonly toneMap?: 'neutral' | 'agx' | 'aces' | 'none';
  readonly denoise?: boolean;
  readonly backend?: Backend;
  /** Cancelling rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** From 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** Both arrays are RGBA, top row first. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  /** Exposed and tone mapped, with straight alpha. */
  readonly srgb: Uint8Array;
  /** Rec. 709 radiance, with premultiplied alpha. */
  readonly linear: Float32Array;
  readonly samples: number;
  readonly warnings: readonly string[];
}

const VALUE_OPTIONS = [
  'width',
  'height',
  'samples',
  'bounces',
  'seed',
  'env',
  'background',
  'floor',
  'smooth',
  'mesh',
  'subdivide',
  'exposure',
  'toneMap',
  'backend',
  'eye',
  'target',
  'up',
  'fov',
] as const;

/** Holds the options to the same ranges as the command's. */
function checked(
  options: Omit<RenderOptions, 'denoise' | 'signal' | 'onProgress'>,
): SceneOptions & Pick<RenderOptions, 'backend'> {
  return Object.fromEntries(
    Object.entries(options)
      .filter(([, given]) => given !== undefined)
      .map(([key, given]) => {
        const name = VALUE_OPTIONS.find((known) => known === key);
        if (!name) throw new TypeError(`There is no option "${key}".`);
        const kind = OPTION_KINDS[name];
        const value = kind.parse(String(given));
        if (value === undefined) throw new RangeError(`${name} takes ${kind.expected}, not "${String(given)}".`);
        return [name, value];
      }),
  );
}

/** `path` is a model, a ZIP archive or folder that holds one, or a .raystep scene. */
export async function render(path: string, options: RenderOptions = {}): Promise<Picture> {
  const { denoise, signal, onProgress, ...rest } = options;
  const values = { ...checked(rest), denoise: denoise === false ? false : denoise || undefined };
  signal?.throwIfAborted();
  const scene = await openScene(path, values);
  const size = pictureSize(values, scene.document);
  const warnings = new Set(scene.warnings);
  const { display, linear, samples } = await renderJob({
    scene,
    size,
    backend: values.backend,
    onWarnings: (messages) => messages.forEach((message) => warnings.add(message)),
    options: { outputs: ['display', 'linear'], signal, onProgress: ({ fraction }) => onProgress?.(fraction) },
  });
  signal?.throwIfAborted();
  return { ...size, srgb: display.data, linear: topRowFirst(linear).data, samples, warnings: [...warnings] };
}
