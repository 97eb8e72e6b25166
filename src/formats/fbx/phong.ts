// FBX's own Lambert and Phong materials, which every exporter writes, as physical ones.
import { saturate } from '../../math/scalar.ts';
import { linearOf } from '../../math/srgb.ts';
import { maxComponent, ONE, scale, splat, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { DEFAULT_FACTORS } from '../../scene/material.ts';
import { glowing, reflectance, type SourceMap } from '../source/material.ts';
import type { Shading } from '../source/physical.ts';
import { roughnessOfExponent } from '../source/shininess.ts';
import type { FbxObject } from './objects.ts';
import { textIn } from './records.ts';

/** The texture on the first of these properties that has one. */
export type MapLoader = (...properties: string[]) => Promise<SourceMap | undefined>;

/** In most programs a wholly transparent surface keeps its highlights, which is how people make glass. */
const THIN_GLASS = { baseColor: ONE, transmission: 1, roughness: 0, specular: 1 };

/** Programs disagree on how colour and factor combine, but `Opacity` is their own result. */
function opacityOf(material: FbxObject): number {
  if (material.properties.has('Opacity')) return saturate(material.number('Opacity', 1));
  const { x, y, z } = material.vector('TransparentColor', ZERO);
  return saturate(1 - (material.number('TransparencyFactor', 0) * (x + y + z)) / 3);
}

/** Blender keeps its principled material in Phong's properties. */
async function blenderFinish(material: FbxObject, exponent: number, load: MapLoader): Promise<Shading> {
  const factors = {
    ...DEFAULT_FACTORS,
    roughness: saturate(1 - Math.sqrt(exponent) / 10),
    metallic: saturate(material.number('ReflectionFactor', 0)),
    specular: saturate(4 * material.number('SpecularFactor', 0.25)),
    normalScale: material.number('BumpFactor', 1) || 1,
  };
  return {
    factors,
    maps: { roughness: await load('ShininessExponent', 'Shininess'), metallic: await load('ReflectionFactor') },
  };
}

async function phongFinish(material: FbxObject, exponent: number, load: MapLoader): Promise<Shading> {
  const isLambert = /lambert/i.test(textIn(material.record, 'ShadingModel'));
  const highlight = maxComponent(material.vector('SpecularColor', splat(0.2))) * material.number('SpecularFactor', 1);
  const [gloss, specular] = [
    await load('ShininessExponent', 'Shininess'),
    await load('SpecularColor', 'SpecularFactor'),
  ];
  const factors = {
    ...DEFAULT_FACTORS,
    roughness: roughnessOfExponent(exponent, false),
    // A half is an ordinary highlight.
    specular: specular ? 1 : isLambert ? 0 : saturate(2 * highlight),
  };
  return { factors, maps: { roughness: gloss && { ...gloss, isInverted: true }, specular } };
}

export async function phongShading(material: FbxObject, creator: string, load: MapLoader): Promise<Shading> {
  const maps = {
    color: await load('DiffuseColor', 'Diffuse', 'DiffuseFactor'),
    opacity: await load('TransparentColor', 'TransparencyFactor', 'Opacity'),
    emissive: await load('EmissiveColor', 'EmissiveFactor'),
    normal: await load('NormalMap'),
    bump: await load('Bump', 'BumpFactor'),
  };
  const exponentName =
    ['ShininessExponent', 'Shininess'].find((name) => material.properties.has(name)) ?? 'ShininessExponent';
  const isFromBlender = /blender/i.test(creator);
  const finish = await (isFromBlender ? blenderFinish : phongFinish)(
    material,
    Math.max(material.number(exponentName, 20), 0),
    load,
  );

  // These two write colours as the screen shows them. A texture stands in place of a colour, but not of its factor.
  const decode = /sketchup|cinema ?4d/i.test(creator)
    ? ({ x, y, z }: Vec3) => vec3(linearOf(x), linearOf(y), linearOf(z))
    : (color: Vec3) => color;
  const colorOf = (name: string, fallback: Vec3, map: SourceMap | undefined): Vec3 =>
    scale(
      map ? ONE : decode(material.vector(`${name}Color`, material.vector(name, fallback))),
      material.number(`${name}Factor`, 1),
    );
  const alpha = opacityOf(material);
  const factors = {
    ...finish.factors,
    ...glowing(colorOf('Emissive', ZERO, maps.emissive)),
    baseColor: reflectance(colorOf('Diffuse', splat(0.8), maps.color)),
    ...(alpha === 0 && !maps.opacity && !isFromBlender ? THIN_GLASS : { alpha }),
  };
  return { factors, maps: { ...maps, ...finish.maps } };
}
