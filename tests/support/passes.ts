// A scene with every kind of light, and an EXR reader for its layers.
import { unzlibSync } from 'fflate';
import { readAttributes, readChannels } from '../../src/formats/exr/header.ts';
import { splat, vec3, type Vec3 } from '../../src/math/vector.ts';
import { NO_TRANSFORM, type Lamp, type LightObject, type SceneDocument } from '../../src/scene/document.ts';
import { BOX, shape } from './stills.ts';

export function lamp(name: string, type: Lamp['type'], position: Vec3, color: Vec3, intensity: number): LightObject {
  const transform = { ...NO_TRANSFORM, position, rotation: vec3(-80, 0, 0) };
  const light = { type, color, intensity, innerAngle: 30, outerAngle: 45 };
  return { kind: 'light', id: name, name, visible: true, transform, light };
}

/** Six groups, so two banks. */
export const MANY_LIGHTS: SceneDocument = {
  ...BOX,
  objects: [
    ...BOX.objects,
    shape('ember', 'sphere', { emissive: vec3(1, 0.5, 0), emissiveStrength: 2 }, -1.2),
    lamp('key', 'point', vec3(1, 2, 1), vec3(1, 0, 0), 4),
    lamp('fill', 'spot', vec3(0, 3, 0), vec3(0, 0, 1), 6),
    lamp('sun', 'directional', splat(0), vec3(0, 1, 0), 0.5),
    lamp('panel', 'rectangle', vec3(1, 2.5, -1), splat(1), 3),
  ],
  environment: { ...BOX.environment, strength: 0.2 },
};

export interface Exr {
  /** Top row first. */
  readonly channels: Readonly<Record<string, Float32Array>>;
  readonly notes: Readonly<Record<string, string>>;
}

/** For float scanlines with ZIP compression. */
export function readLayers(file: Uint8Array): Exr {
  const [attributes, tableAt] = readAttributes(file, 8);
  const [, , right, bottom] = new Int32Array(new Uint8Array(attributes.get('dataWindow')!.value).buffer);
  const [width, height] = [right + 1, bottom + 1];
  const names = readChannels(attributes.get('channels')!.value).map(({ name }) => name);
  const channels = Object.fromEntries(names.map((name) => [name, new Float32Array(width * height)]));
  const view = new DataView(file.buffer, file.byteOffset);
  for (let top = 0; top < height; top += 16) {
    const at = view.getUint32(tableAt + top / 2, true);
    const rows = Math.min(16, height - top);
    let block = new Uint8Array(file.subarray(at + 8, at + 8 + view.getUint32(at + 4, true)));
    if (block.length < 4 * rows * width * names.length) {
      const shuffled = unzlibSync(block);
      for (let i = 1; i < shuffled.length; i++) shuffled[i] += shuffled[i - 1] - 128;
      block = shuffled.map((_, i) => shuffled[(i >> 1) + (i & 1) * (shuffled.length >> 1)]);
    }
    for (let line = 0; line < rows * names.length; line++) {
      const row = new Float32Array(block.buffer, 4 * width * line, width);
      channels[names[line % names.length]].set(row, (top + Math.floor(line / names.length)) * width);
    }
  }
  const texts = [...attributes].filter(([, { type }]) => type === 'string');
  return {
    channels,
    notes: Object.fromEntries(texts.map(([name, { value }]) => [name, new TextDecoder().decode(value)])),
  };
}

/** As a compositor extracts it: by the manifest, and then rank by rank. */
export function maskIn({ channels, notes }: Exr, layer: string, name: string): Float32Array {
  const key = Object.keys(notes).find((each) => notes[each] === layer)!;
  const manifest = JSON.parse(notes[key.replace(/name$/, 'manifest')]) as Record<string, string>;
  const [id] = new Float32Array(Uint32Array.of(parseInt(manifest[name], 16)).buffer);
  const pairs = ['00', '01', '02'].flatMap((level) =>
    ['RG', 'BA'].map((pair) => [0, 1].map((i) => channels[`${layer}${level}.${pair[i]}`])),
  );
  return channels.R.map((_, pixel) =>
    pairs.reduce((sum, [ids, cover]) => sum + (ids[pixel] === id ? cover[pixel] : 0), 0),
  );
}

/** The most by which the light layers miss the picture. */
export function lightGap({ channels }: Exr): number {
  const gaps = ['R', 'G', 'B'].flatMap((color) => {
    const layers = Object.keys(channels).filter((name) => name.startsWith('light_') && name.endsWith(`.${color}`));
    const whole = channels[`noisy.${color}`] ?? channels[color];
    return [...whole].map((value, i) => Math.abs(layers.reduce((left, name) => left - channels[name][i], value)));
  });
  return Math.max(...gaps);
}
