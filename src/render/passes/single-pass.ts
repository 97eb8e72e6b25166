// A pass of surfaces as a picture of its own: its very values for a linear file, and shades of them for a screen.
import { murmurHash } from '../../formats/exr/cryptomatte.ts';
import { saturate } from '../../math/scalar.ts';
import { srgbOf } from '../../math/srgb.ts';
import { matcher } from '../../scene/glob.ts';
import type { MatteKind, Pass } from '../../scene/passes.ts';
import type { StillOutput, StillPicture, StillState } from '../stills/types.ts';
import { RANKS } from './state.ts';
import { passesWith, surfaceValues, type Values } from './values.ts';

/** White where the name matches; or with no `glob`, a colour for each name. */
function maskValues(state: StillState, kind: MatteKind, glob: string | undefined): Values[] {
  const { planes, names } = passesWith(state, kind);
  const [matte, samples, all] = [planes[kind]!, planes.samples!, names[kind]!];
  const matches = matcher(glob ?? '*');
  // A name may be a path, whose steps are the part's name and those of the groups above it.
  const isChosen = (name: string): boolean => [name, ...name.replace(/~\d+/g, '').split('/')].some(matches);
  if (glob !== undefined && !all.some(isChosen)) throw new Error(`None of the ${kind} is called "${glob}".`);
  return [0, 1, 2].map((channel) => {
    const shades = all.map((name) =>
      glob === undefined ? 0.1 + (0.9 * ((murmurHash(name) >>> (8 * channel)) & 255)) / 255 : Number(isChosen(name)),
    );
    return (pixel) => {
      let sum = 0;
      for (let at = 2 * RANKS * pixel; at < 2 * RANKS * (pixel + 1) && matte[at + 1] > 0; at += 2)
        sum += shades[matte[at]] * matte[at + 1];
      return sum / (samples[pixel] || 1);
    };
  });
}

/** From 0 to 1 over what the picture shows. */
function stretched(values: Values, hits: Float32Array): Values {
  let [low, high] = [Infinity, -Infinity];
  hits.forEach((count, pixel) => {
    if (count === 0) return;
    low = Math.min(low, values(pixel));
    high = Math.max(high, values(pixel));
  });
  return (pixel) => (values(pixel) - low) / (high - low || 1);
}

function shadesOf(kind: Pass['kind'], values: Values, hits: Float32Array): Values {
  if (kind === 'albedo') return (pixel) => srgbOf(values(pixel));
  if (kind === 'normal') return (pixel) => 0.5 + 0.5 * values(pixel);
  if (kind !== 'depth' && kind !== 'position') return values;
  const share = stretched(values, hits);
  // Nearer is lighter, and the farthest still differs from nothing at all.
  return (pixel) => (hits[pixel] === 0 ? 0 : kind === 'depth' ? 1 - 0.95 * share(pixel) : share(pixel));
}

export function surfacePicture(
  state: StillState,
  kind: Exclude<Pass['kind'], 'lights'>,
  name: string | undefined,
  outputs: readonly StillOutput[],
): Partial<StillPicture> {
  const { width, height } = state;
  const values = kind === 'parts' || kind === 'materials' ? maskValues(state, kind, name) : surfaceValues(state, kind);
  const [red, green = red, blue = red] = values;
  const { hits, samples } = state.passes!.planes;
  const linear = outputs.includes('linear') ? new Float32Array(4 * width * height) : undefined;
  const display = outputs.includes('display') ? new Uint8Array(4 * width * height).fill(255) : undefined;
  [red, green, blue].forEach((channel, i) => {
    const shade = display && shadesOf(kind, channel, hits!);
    for (let pixel = 0; pixel < width * height; pixel++) {
      if (linear) linear[4 * pixel + i] = channel(pixel);
      const flipped = (height - 1 - Math.floor(pixel / width)) * width + (pixel % width);
      if (display && shade) display[4 * flipped + i] = 255 * saturate(shade(pixel)) + 0.5;
    }
  });
  if (linear) hits!.forEach((count, pixel) => (linear[4 * pixel + 3] = count / (samples![pixel] || 1)));
  return {
    ...(linear && { linear: { width, height, data: linear } }),
    ...(display && { display: { width, height, data: display } }),
  };
}
