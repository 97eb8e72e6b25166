// A still's picture and its passes as one OpenEXR file.
import { cryptomatte } from '../../formats/exr/cryptomatte.ts';
import { encodeExr, type ExrLayers } from '../../formats/exr/encoder.ts';
import type { LinearImage } from '../../formats/images/linear-image.ts';
import type { Display } from '../../scene/document.ts';
import type { MatteKind, PassKind } from '../../scene/passes.ts';
import type { StillState } from '../stills/types.ts';
import { RANKS } from './state.ts';
import { lightValues, passesWith, relitValues, surfaceValues, type Values } from './values.ts';

const CHANNEL_LETTERS = { albedo: 'RGB', normal: 'XYZ', position: 'XYZ', depth: 'Z' };
const CRYPTOMATTE_LAYERS = { parts: 'CryptoObject', materials: 'CryptoMaterial' };

/** Less than this share of the picture's light is only rounding. */
const NEGLIGIBLE = 1e-4;

const rowStart = ({ width, height }: StillState, y: number): number => (height - 1 - y) * width;

const layer = (state: StillState, name: string, letters: string, channels: readonly Values[]): ExrLayers => ({
  channels: channels.map((values, i) => ({
    name: `${name}.${letters[i]}`,
    read(y, row) {
      for (let x = 0, start = rowStart(state, y); x < row.length; x++) row[x] = values(start + x);
    },
  })),
});

function matteLayers(state: StillState, kind: MatteKind): ExrLayers {
  const { planes, names } = passesWith(state, kind);
  const [matte, samples] = [planes[kind]!, planes.samples!];
  return cryptomatte(CRYPTOMATTE_LAYERS[kind], {
    names: names[kind]!,
    ranks: RANKS,
    read(y, rank, field, row) {
      for (let x = 0, pixel = rowStart(state, y); x < row.length; x++, pixel++) {
        const at = 2 * (RANKS * pixel + rank);
        if (field === 'name') row[x] = matte[at + 1] > 0 ? matte[at] : -1;
        else row[x] = matte[at + 1] / (samples[pixel] || 1);
      }
    },
  });
}

/** Compositors take only letters, digits and underscores in a layer's name. */
function layerNames(groups: readonly string[]): string[] {
  const taken = new Set(['light_other']);
  return groups.map((group) => {
    const plain = group.normalize('NFKD').replace(/\p{M}/gu, '');
    const stem = ['light', ...(plain.match(/[a-z\d]+/gi) ?? [])].join('_').slice(0, 60);
    let name = stem;
    for (let count = 2; taken.has(name); count++) name = `${stem}_${count}`;
    taken.add(name);
    return name;
  });
}

const pictureValues = ({ width, data }: LinearImage, state: StillState): Values[] =>
  [0, 1, 2].map((i) => (pixel) => data[4 * (rowStart(state, Math.floor(pixel / width)) + (pixel % width)) + i]);

/** They add up to the picture, or to `noisy` if that was denoised. */
function lightLayers(picture: LinearImage, state: StillState, display: Display): ExrLayers[] {
  const lights = state.passes?.lights ?? [];
  const groups = lights.map((light) => lightValues(light, display));
  const whole = display.denoise ? relitValues(state, display) : pictureValues(picture, state);
  const other = whole.map(
    (all, i): Values =>
      (pixel) =>
        groups.reduce((left, each) => left - each[i](pixel), all(pixel)),
  );
  const hasOther = state.counts.some((_, pixel) =>
    other.some((left, i) => left(pixel) > NEGLIGIBLE * (whole[i](pixel) + 1)),
  );
  return [
    ...layerNames(lights.map(({ name }) => name)).map((name, group) => layer(state, name, 'RGB', groups[group])),
    ...(hasOther ? [layer(state, 'light_other', 'RGB', other)] : []),
    ...(display.denoise ? [layer(state, 'noisy', 'RGB', whole)] : []),
  ];
}

export function encodeLayeredExr(
  picture: LinearImage,
  state: StillState,
  kinds: readonly PassKind[],
  display: Display,
): Uint8Array<ArrayBuffer> {
  const layers = [...new Set(kinds)].flatMap((kind) => {
    if (kind === 'lights') return lightLayers(picture, state, display);
    if (kind === 'parts' || kind === 'materials') return matteLayers(state, kind);
    return layer(state, kind, CHANNEL_LETTERS[kind], surfaceValues(state, kind));
  });
  return encodeExr(picture, layers);
}
