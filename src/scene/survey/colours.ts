// What a model's colours ask of the backdrop and the tone map.
import { fract, saturate } from '../../math/scalar.ts';
import { LINEAR_OF_BYTE } from '../../math/srgb.ts';
import { share } from '../../math/statistics.ts';
import { maxComponent, mul, ONE, vec3, type Vec3 } from '../../math/vector.ts';
import type { Material, Texture } from '../material.ts';
import type { Mesh } from '../model.ts';
import { isClear } from './probe.ts';
import { type Facet, type SurveyedPart, type Sample } from './sketch.ts';

/** A colour is white if no channel is below `level`. A model is, if so much of it is, with its glass and without. */
const WHITE = { level: 0.62, ofAll: 0.97, ofOpaque: 0.6 };

const leastOf = ({ x, y, z }: Vec3): number => Math.min(x, y, z);

/** One number of an attribute that has `size` a vertex, at a point of a triangle. */
function attributeAt(
  values: Float32Array,
  size: number,
  offset: number,
  { indices }: Mesh,
  triangle: number,
  weights: Vec3,
): number {
  const at = (corner: number): number => values[size * indices[3 * triangle + corner] + offset];
  return at(0) * weights.x + at(1) * weights.y + at(2) * weights.z;
}

function texelAt(
  { image: { width, height, data }, transform: [a, b, c, d, e, f], wrapU, wrapV }: Texture,
  u: number,
  v: number,
): Vec3 {
  const cell = (place: number, count: number, wrap: Texture['wrapU']): number =>
    Math.min(Math.floor((wrap === 'clamp' ? saturate : fract)(place) * count), count - 1) || 0;
  const at = 4 * (cell(d * u + e * v + f, height, wrapV) * width + cell(a * u + b * v + c, width, wrapU));
  return vec3(LINEAR_OF_BYTE[data[at]], LINEAR_OF_BYTE[data[at + 1]], LINEAR_OF_BYTE[data[at + 2]]);
}

function colourAt({ piece: { mesh, appearance }, triangle }: Facet, weights: Vec3): Vec3 {
  const texture = appearance.textures.baseColor;
  const uvs = texture?.uvSet === 1 ? mesh.uv1 : mesh.uv0;
  const { colors } = mesh;
  const read = (values: Float32Array, size: number, offset: number): number =>
    attributeAt(values, size, offset, mesh, triangle, weights);
  const painted = colors ? vec3(read(colors, 4, 0), read(colors, 4, 1), read(colors, 4, 2)) : ONE;
  return mul(
    mul(appearance.baseColor, painted),
    texture ? texelAt(texture, uvs ? read(uvs, 2, 0) : 0, uvs ? read(uvs, 2, 1) : 0) : ONE,
  );
}

/**
 * Whether so much of it is nearly white that it would melt into a light backdrop. Glass counts only if all is white, as
 * it shows what is behind.
 */
export function isWhite(samples: readonly Sample[]): boolean {
  const white = samples.filter(({ facet, weights }) => leastOf(colourAt(facet, weights)) > WHITE.level);
  return (
    white.length > WHITE.ofAll * samples.length ||
    share(white, ({ facet }) => !isClear(facet.piece.appearance)) * white.length > WHITE.ofOpaque * samples.length
  );
}

/** Some exporters write a shadeless material as a black one that glows with the texture. */
const isShadeless = ({ unlit, baseColor, emissive, emissiveStrength, textures }: Material): boolean =>
  unlit ||
  (maxComponent(baseColor) === 0 &&
    textures.emissive !== undefined &&
    leastOf(emissive) * emissiveStrength === 1 &&
    maxComponent(emissive) * emissiveStrength === 1);

export const isAllUnlit = (pieces: readonly SurveyedPart[]): boolean =>
  pieces.length > 0 && pieces.every(({ appearance }) => isShadeless(appearance));
