// Parses an MTL file's statements, without yet saying what they mean.
import { splat, vec3, type Vec3 } from '../../math/vector.ts';
import { quoted } from '../errors.ts';
import { nameOf } from '../files/file-set.ts';
import type { Reading } from '../reading/reading.ts';
import { TextScanner } from '../reading/text-scanner.ts';
import { decodeText } from '../reading/text.ts';
import { withoutComment } from './statements.ts';

export interface MtlMap {
  readonly file: string;
  readonly offset: readonly number[];
  readonly scale: readonly number[];
  readonly isClamped: boolean;
  readonly bumpScale: number;
  /** What black stands for, and how much more white does. */
  readonly range: readonly number[];
  /** Which of r, g, b and a holds a map of one value, if the file says. */
  readonly channel: number | undefined;
}

/** Keys are in lower case. */
export interface MtlMaterial {
  readonly name: string;
  /** The library's own path, which its textures' are relative to. */
  readonly path: string;
  /** Blender writes a principled material in a way of its own. */
  readonly isFromBlender: boolean;
  readonly colors: Partial<Record<string, Vec3>>;
  readonly numbers: Partial<Record<string, number>>;
  readonly maps: Partial<Record<string, MtlMap>>;
}

const COLORS = ['ka', 'kd', 'ks', 'ke', 'tf', 'kt'];
const NUMBERS = ['ns', 'ni', 'd', 'tr', 'illum', 'pr', 'pm', 'ps', 'pc', 'pcr', 'aniso', 'anisor'];
const MAP_ALIASES = new Map(
  Object.entries({
    bump: 'map_bump',
    disp: 'map_disp',
    norm: 'map_norm',
    map_kn: 'map_norm',
    map_normal: 'map_norm',
    refl: 'map_refl',
    map_opacity: 'map_d',
  }),
);
/** The most values that each texture option takes. Those with more than one take numbers, and may take fewer. */
const OPTIONS = new Map(
  Object.entries({
    '-o': 3,
    '-s': 3,
    '-t': 3,
    '-mm': 2,
    '-bm': 1,
    '-blendu': 1,
    '-blendv': 1,
    '-boost': 1,
    '-cc': 1,
    '-clamp': 1,
    '-colorspace': 1,
    '-imfchan': 1,
    '-texres': 1,
    '-type': 1,
  }),
);

function finite(value: number, scanner: TextScanner): number {
  if (!Number.isFinite(value)) throw scanner.error('a value is not a finite number');
  return value;
}

function readMap(scanner: TextScanner): MtlMap {
  let rest = withoutComment(scanner.rest());
  const peek = (): string => rest.split(/\s/, 1)[0];
  const take = (): string => {
    const word = peek();
    rest = rest.slice(word.length).trimStart();
    return word.toLowerCase();
  };
  const options = new Map<string, string[]>();
  while (OPTIONS.has(peek().toLowerCase())) {
    const name = take();
    const values = [take()];
    while (values.length < (OPTIONS.get(name) ?? 1) && /^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(peek())) values.push(take());
    options.set(name, values);
  }
  // A few exporters put the bump multiplier after the file's name.
  const [, file, lateScale] = /^"?(.*?)"?(?:\s+-bm\s+(\S+))?$/is.exec(rest) ?? [];
  if (lateScale) options.set('-bm', [lateScale]);
  const numbers = (name: string): number[] =>
    options.get(name)?.map((word) => finite(scanner.numberOf(word), scanner)) ?? [];
  const channel = 'rgbm'.indexOf(options.get('-imfchan')?.[0] || '?');
  const isClamped = options.get('-clamp')?.[0] === 'on';
  const [bumpScale = 1] = numbers('-bm');
  return {
    file,
    offset: numbers('-o'),
    scale: numbers('-s'),
    isClamped,
    bumpScale,
    range: numbers('-mm'),
    channel: channel < 0 ? undefined : channel,
  };
}

function readNumber(scanner: TextScanner): number {
  if (scanner.isAt('-halo')) scanner.word();
  return finite(scanner.number(), scanner);
}

/** One number is a grey. Undefined for a colour given as a spectrum or as CIE XYZ. */
function readColor(scanner: TextScanner): Vec3 | undefined {
  const first = scanner.word();
  if (first === 'spectral' || first === 'xyz') return undefined;
  const red = finite(scanner.numberOf(first), scanner);
  return scanner.hasMore()
    ? vec3(red, finite(scanner.number(), scanner), finite(scanner.number(), scanner))
    : splat(red);
}

export function parseMtl(bytes: Uint8Array, path: string, reading: Reading): MtlMaterial[] {
  const scanner = new TextScanner(bytes);
  const isFromBlender = /^\s*#\s*Blender\s/i.test(decodeText(bytes.subarray(0, 256)));
  const materials: MtlMaterial[] = [];
  while (scanner.nextLine()) {
    const key = scanner.word();
    const material = materials.at(-1);
    if (key === 'newmtl')
      materials.push({ name: withoutComment(scanner.rest()), path, isFromBlender, colors: {}, numbers: {}, maps: {} });
    else if (!material || !scanner.hasMore()) continue;
    else if (COLORS.includes(key)) {
      material.colors[key] = readColor(scanner);
      if (!material.colors[key]) reading.warn(`${nameOf(path)}, line ${scanner.line}: only RGB colours are read.`);
    } else if (NUMBERS.includes(key)) material.numbers[key] = readNumber(scanner);
    else if (key.startsWith('map_') || MAP_ALIASES.has(key))
      material.maps[MAP_ALIASES.get(key) ?? key] = readMap(scanner);
    else if (/^(k[adse]|n[si]|d)[^a-z_]/.test(key))
      throw scanner.error(`${quoted(key)} is not a statement; separate words with spaces`);
  }
  scanner.checkCommas();
  return materials;
}
