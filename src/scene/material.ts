// A surface's appearance: the factors that the table of parameters declares, and the textures that scale them.
import { PARAMETERS, type MapSpec, type ParameterSpec } from '../material/parameters.ts';
import type { Vec3 } from '../math/vector.ts';
import type { Pattern } from './materials/pattern.ts';

type Table = typeof PARAMETERS;
export type ParameterName = keyof Table;

type ValueOf<Spec> = Spec extends { choices: infer Choices }
  ? keyof Choices
  : Spec extends { type: 'vec3' }
    ? Vec3
    : Spec extends { initial: boolean }
      ? boolean
      : number;

/** The part of a material that the user edits and a scene document stores. */
export type MaterialFactors = { readonly [Name in ParameterName]: ValueOf<Table[Name]> };

export const PARAMETER_LIST = Object.entries(PARAMETERS) as [ParameterName, ParameterSpec][];

/** A value for each parameter. */
export const byParameter = <Value>(
  make: (spec: ParameterSpec, name: ParameterName) => Value,
): Record<ParameterName, Value> =>
  Object.fromEntries(PARAMETER_LIST.map(([name, spec]) => [name, make(spec, name)])) as Record<ParameterName, Value>;

export const DEFAULT_FACTORS = byParameter(({ initial }) => initial) as MaterialFactors;

/** Leaves out whatever else the material holds. */
export const factorsOf = (material: MaterialFactors): MaterialFactors =>
  byParameter((_, name) => material[name]) as MaterialFactors;

/** Each slot uses the channels that glTF gives it. `metallic` is in blue, and `opacity` in alpha. */
export type TextureSlot = Extract<Table[ParameterName], { map: MapSpec }>['map']['slot'];

export const SLOT_HOLDS = Object.fromEntries(
  PARAMETER_LIST.flatMap(([, { map }]) => (map ? [[map.slot, map.holds]] : [])),
) as Record<TextureSlot, MapSpec['holds']>;
export const TEXTURE_SLOTS = Object.keys(SLOT_HOLDS) as TextureSlot[];

/** 8-bit RGBA with straight alpha, top row first. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

export type WrapMode = 'repeat' | 'clamp' | 'mirror';

export interface Texture {
  /** Textures that show one image share this object, so it is stored once. */
  readonly image: Bitmap;
  readonly uvSet: 0 | 1;
  readonly wrapU: WrapMode;
  readonly wrapV: WrapMode;
  readonly filter: 'linear' | 'nearest';
  /** [a, b, c, d, e, f] maps (u, v) to (a u + b v + c, d u + e v + f). */
  readonly transform: readonly [number, number, number, number, number, number];
  /** In place of UVs. (u, v) are then metres on a plane, a cylinder or the sides of a box. */
  readonly projection?: { readonly kind: 'box' | 'planar' | 'cylindrical'; readonly axis: 'x' | 'y' | 'z' };
}

export interface Material extends MaterialFactors {
  readonly name: string;
  readonly textures: Readonly<Partial<Record<TextureSlot, Texture>>>;
  readonly pattern?: Pattern;
  /** It ignores the mesh's vertex colours. */
  readonly unpainted?: boolean;
  /** A label's finish. Its base colour's image is premultiplied, and the alpha says where it lies. */
  readonly isDecal?: boolean;
}
