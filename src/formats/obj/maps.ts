// An MTL material's texture maps, rearranged into glTF's slots and channels.
import { maxComponent, ONE, ZERO } from '../../math/vector.ts';
import type { Bitmap, Material, Texture, TextureSlot } from '../../scene/material.ts';
import { quoted } from '../errors.ts';
import { bake, hasTransparency } from '../images/bake.ts';
import { isNormalMap, normalsOfHeights } from '../images/bump.ts';
import { coverageOf } from '../images/coverage.ts';
import { plainTexture, type TextureLoader } from '../images/texture-loader.ts';
import type { Reading } from '../reading/reading.ts';
import type { MtlMap, MtlMaterial } from './mtl.ts';
import { roughnessOfExponent } from './shininess.ts';

/** A loaded map, or none. */
type Loaded = { readonly texture: Texture; readonly map: MtlMap } | undefined;
type Load = (key: string) => Promise<Loaded>;
type Change = Partial<Material>;

const ALPHA = 3;
const COLOR_MAPS = ['map_kd', 'map_ke', 'map_ks', 'map_ps'];

/** OBJ's v runs up the image and ours runs down, which turns the offset round. */
function textureOf(image: Bitmap, { offset, scale, isClamped }: MtlMap): Texture {
  const [[offsetU = 0, offsetV = 0], [scaleU = 1, scaleV = 1]] = [offset, scale];
  const wrap = isClamped ? 'clamp' : 'repeat';
  return {
    ...plainTexture(image),
    wrapU: wrap,
    wrapV: wrap,
    transform: [scaleU, 0, offsetU, 0, scaleV, 1 - scaleV - offsetV],
  };
}

const inSlot = (slot: TextureSlot, texture: Texture): Change => ({ textures: { [slot]: texture } });

/** An alpha with no holes in it is left alone: games keep gloss and the like there. */
function cutOut({ alphaMode }: Material, { texture, map }: NonNullable<Loaded>, reading: Reading): Change {
  const coverage = coverageOf(texture.image, ALPHA);
  if (coverage === 'empty')
    reading.warn(`The alpha of ${quoted(map.file)} was ignored, since it would make the whole surface invisible.`);
  if (coverage === 'empty' || coverage === 'solid') return {};
  return { alphaMode: coverage === 'cut-out' && alphaMode === 'opaque' ? 'mask' : 'blend' };
}

async function colorMaps(material: Material, mtl: MtlMaterial, load: Load, reading: Reading): Promise<Change> {
  const [diffuse, opacity] = [await load('map_kd'), await load('map_d')];
  // Kd tints the texture, but Maya writes black beside one, and Blender the colour that the texture replaced.
  const isTinted = !diffuse || (maxComponent(mtl.colors.kd ?? ZERO) > 0 && !mtl.isFromBlender);
  const baseColor = isTinted ? material.baseColor : ONE;
  const colored = diffuse ? { ...inSlot('baseColor', diffuse.texture), baseColor } : {};
  if (!opacity)
    return diffuse && !reading.isAsVersion1 ? { ...colored, ...cutOut(material, diffuse, reading) } : colored;

  const mask = opacity.texture.image;
  const channel = opacity.map.channel ?? (hasTransparency(mask) ? ALPHA : 0);
  const isReady = mask === diffuse?.texture.image && (channel === ALPHA || opacity.map.channel === undefined);
  if (!reading.isAsVersion1 && coverageOf(mask, isReady ? ALPHA : channel) === 'empty') {
    reading.warn(
      `The opacity in ${quoted(opacity.map.file)} was ignored, since it would make the whole surface invisible.`,
    );
    return { ...colored, alpha: material.alpha || 1 };
  }
  const image = isReady
    ? mask
    : bake([diffuse?.texture.image, mask], ([color, cover], output) => {
        output.set(color);
        output[ALPHA] = cover[channel];
      });
  return {
    ...inSlot('baseColor', { ...(diffuse ?? opacity).texture, image }),
    baseColor,
    alphaMode: 'blend',
    alpha: material.alpha || 1,
  };
}

async function finishMaps(mtl: MtlMaterial, load: Load): Promise<Change> {
  const rough = (await load('map_pr')) ?? (await load('map_ns'));
  const metal = (await load('map_pm')) ?? (mtl.isFromBlender ? await load('map_refl') : undefined);
  const either = rough ?? metal;
  if (!either) return {};
  // map_Ns scales the exponent, except that Blender puts roughness there.
  const isGloss = rough !== undefined && rough.map === mtl.maps.map_ns && !mtl.isFromBlender;
  const image = bake([rough?.texture.image, metal?.texture.image], ([roughness, metallic], output) => {
    const value = roughness[rough?.map.channel ?? 0];
    output[1] = isGloss ? roughnessOfExponent(value * (mtl.numbers.ns || 100), false) : value;
    output[2] = metallic[metal?.map.channel ?? 0];
  });
  return {
    ...inSlot('metallicRoughness', { ...either.texture, image }),
    ...(rough && { roughness: 1 }),
    ...(metal && { metallic: 1 }),
  };
}

/** `bump` is meant for heights, but most exporters put normal maps there too, so the image decides. */
async function normalMap(load: Load): Promise<Change> {
  const normals = await load('map_norm');
  const source = normals ?? (await load('map_bump'));
  if (!source) return {};
  const { texture, map } = source;
  const image =
    normals || isNormalMap(texture.image) ? texture.image : normalsOfHeights(texture.image, map.channel ?? 0);
  return { ...inSlot('normal', { ...texture, image }), normalScale: map.bumpScale };
}

export async function withMaps(
  material: Material,
  mtl: MtlMaterial,
  loader: TextureLoader,
  reading: Reading,
): Promise<Material> {
  const load: Load = async (key) => {
    const map = mtl.maps[key];
    // An opacity map is often the colour map named again.
    const isColor = COLOR_MAPS.includes(key) || (key === 'map_d' && map?.file === mtl.maps.map_kd?.file);
    const image = map?.file ? await loader.file(map.file, mtl.path, isColor ? 'color' : 'data') : undefined;
    return map && image && { texture: textureOf(image, map), map };
  };
  const [glow, highlight, sheen] = [await load('map_ke'), await load('map_ks'), await load('map_ps')];
  const changes: (Change | undefined)[] = [
    await colorMaps(material, mtl, load, reading),
    await finishMaps(mtl, load),
    await normalMap(load),
    glow && {
      ...inSlot('emissive', glow.texture),
      emissive: maxComponent(material.emissive) > 0 ? material.emissive : ONE,
    },
    mtl.maps.map_ke && !glow ? { emissive: ZERO } : undefined,
    highlight && { ...inSlot('specularColor', highlight.texture), specular: 1 },
    sheen && { ...inSlot('sheenColor', sheen.texture), sheenColor: ONE },
  ];
  return changes.reduce<Material>(
    (all, change) => ({ ...all, ...change, textures: { ...all.textures, ...change?.textures } }),
    material,
  );
}
