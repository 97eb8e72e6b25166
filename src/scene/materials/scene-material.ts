// A material as a document holds it: factors, and optionally a procedural pattern and the user's own images.
import { ONE, vec2, type Vec2 } from '../../math/vector.ts';
import { PARAMETER_LIST, TEXTURE_SLOTS, type MaterialFactors } from '../material.ts';
import type { Pattern } from './pattern.ts';

/** A stored image. */
export interface ImageFile {
  readonly name: string;
  readonly hash: string;
}

/**
 * Every texture slot can be given as it is, and these are turned into one. `orm` has roughness in green, metal in blue.
 */
export const MAP_ROLES = [...TEXTURE_SLOTS, 'roughness', 'gloss', 'orm', 'normalDirectX', 'height'] as const;
export type MapRole = (typeof MAP_ROLES)[number];
export type Maps = Readonly<Partial<Record<MapRole, ImageFile>>>;

export const MAP_PROJECTIONS = ['uv', 'box', 'planar', 'cylindrical'] as const;
export const AXES = ['x', 'y', 'z'] as const;

/** How the user's images lie on a part. */
export interface Mapping {
  /** On a mesh without UVs, `uv` means `box`. */
  readonly projection: (typeof MAP_PROJECTIONS)[number];
  /** Of the upright model: a plane's normal, or a cylinder's axis. */
  readonly axis: (typeof AXES)[number];
  /** The width of one tile, in metres. Without it, UVs are taken as they are, or a tile is half the object's size. */
  readonly size?: number;
  /** In tiles. */
  readonly offset: Vec2;
  /** Degrees, counter-clockwise. */
  readonly rotation: number;
  /** How far the height map's white lifts the surface, in metres. Without it, that map only shades. */
  readonly displacement?: number;
}

export const DEFAULT_MAPPING: Mapping = { projection: 'uv', axis: 'y', offset: vec2(0, 0), rotation: 0 };

export interface SceneMaterial extends MaterialFactors {
  /** Of the library's material that it was made from. */
  readonly name?: string;
  readonly pattern?: Pattern;
  readonly maps?: Maps;
  readonly mapping?: Mapping;
}

/** Laid over the material that a model's file gives. */
export interface MaterialEdit extends Partial<SceneMaterial> {
  /** These drop the file's textures and its vertex colours, as a library's material does. */
  readonly untextured?: boolean;
  readonly unpainted?: boolean;
}

/** The second wins. One that drops the file's textures also drops the pattern and images under it. */
export function layered<Under extends MaterialEdit>(under: Under, over: MaterialEdit = {}): Under & MaterialEdit {
  const { pattern: _pattern, maps: _maps, mapping: _mapping, ...plain } = under;
  return { ...(over.untextured ? (plain as Under) : under), ...over };
}

/** Sets the size of both its pattern and its images' tiles, in metres. */
export const withTileSize = <Edit extends MaterialEdit>(material: Edit, size: number): Edit => ({
  ...material,
  ...(material.pattern && { pattern: { ...material.pattern, size } }),
  ...(material.maps && { mapping: { ...DEFAULT_MAPPING, ...material.mapping, size } }),
});

const FOR_MAPS: Partial<Record<MapRole, Partial<MaterialFactors>>> = {
  roughness: { roughness: 1 },
  gloss: { roughness: 1 },
  orm: { roughness: 1, metallic: 1 },
  metallicRoughness: { roughness: 1, metallic: 1 },
  opacity: { alpha: 1, alphaMode: 'blend' },
};

/** A map multiplies its factor, so this is what lets a new one show as it is. */
export function factorsForMap(role: MapRole): Partial<MaterialFactors> {
  const [name, spec] = PARAMETER_LIST.find(([, { map }]) => map?.slot === role) ?? [];
  const isFull = spec?.type === 'vec3' || spec?.high === 1;
  return FOR_MAPS[role] ?? (name && isFull ? { [name]: spec.type === 'vec3' ? ONE : 1 } : {});
}

/** A tint's or a cloud's depth is kept for an object of size 1. This fits it to one of this size in the world. */
export const sizedFor = (material: SceneMaterial, size: number): SceneMaterial => ({
  ...material,
  attenuationDistance: material.attenuationDistance * size,
});
