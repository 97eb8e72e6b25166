// Collada's common materials (constant, Lambert, Phong and Blinn) as physical ones.
import { saturate } from '../../math/scalar.ts';
import { linearOf } from '../../math/srgb.ts';
import { luminance, maxComponent, ONE, splat, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { DEFAULT_FACTORS } from '../../scene/material.ts';
import { glowing, reflectance, withMaps, type Maps, type SourceMaterial } from '../source/material.ts';
import { quoted } from '../errors.ts';
import { roughnessOfExponent } from '../source/shininess.ts';
import type { Reading } from '../reading/reading.ts';
import { parameterOf, type Textures } from './textures.ts';
import { vectorAt } from './transforms.ts';
import { isFromRecentBlender, numberIn, type XmlElement } from './xml.ts';

const SHADERS = ['phong', 'blinn', 'lambert', 'constant'];
/** These write how transparent a material is where the standard has how opaque. */
const INVERTING_TOOLS = /SketchUp (7\.0|[1-6]\.)|FBX COLLADA|Illusoft/i;

/** The numbers of an element such as `<diffuse>`: its own, or those of the parameter that it names. */
function numbersOf(slot: XmlElement | undefined, effect: XmlElement): Float64Array | undefined {
  const reference = slot?.child('param')?.attributes.ref;
  const holder = reference === undefined ? slot : parameterOf(effect, reference);
  const numbers = holder?.children.find(({ name }) => /^(color|float\d?)$/.test(name))?.numbers;
  return numbers?.length && numbers.every(Number.isFinite) ? numbers : undefined;
}

function opacityOf(shader: XmlElement, effect: XmlElement): number {
  const [slot, { tool }] = [shader.child('transparent'), effect.document];
  const [color, amount] = [numbersOf(slot, effect), numbersOf(shader.child('transparency'), effect)?.[0]];
  if (!slot && amount === undefined)
    return (/sketchup/i.test(tool) && numbersOf(shader.child('diffuse'), effect)?.at(3)) || 1;
  const stated = slot?.attributes.opaque;
  const isInverted =
    INVERTING_TOOLS.test(tool) && (stated === undefined || (stated === 'A_ONE' && /SketchUp [1-7]\./i.test(tool)));
  const mode = isInverted ? 'RGB_ZERO' : (stated ?? 'A_ONE');
  const share = mode.startsWith('RGB')
    ? luminance(color && color.length > 2 ? vectorAt(color) : ONE)
    : (color?.at(3) ?? 1);
  const value = saturate(Number((share * (amount ?? 1)).toFixed(6)));
  return mode.endsWith('ZERO') ? 1 - value : value;
}

async function mapsOf(shader: XmlElement, effect: XmlElement, textures: Textures): Promise<Maps> {
  const map = (name: string): ReturnType<Textures['map']> => textures.map(shader.child(name), effect);
  const opacity = await map('transparent');
  // The FBX converter leaves an opacity map as it was, whatever mode it states.
  const isInverted = shader.child('transparent')?.attributes.opaque === 'RGB_ZERO' && !/FBX/.test(effect.document.tool);
  return {
    color: await map('diffuse'),
    emissive: await map('emission'),
    specular: await map('specular'),
    opacity: opacity && { ...opacity, isInverted },
    bump: await textures.map(effect.find('bump'), effect),
  };
}

export async function readEffect(
  name: string,
  effect: XmlElement,
  textures: Textures,
  reading: Reading,
): Promise<SourceMaterial | undefined> {
  const shader = effect.child('profile_COMMON', 'technique')?.children.find((child) => SHADERS.includes(child.name));
  if (!shader) {
    reading.warn(`The material ${quoted(name)} is a shader program, and was replaced with grey.`);
    return undefined;
  }
  const maps = await mapsOf(shader, effect, textures);
  const number = (slot: string, fallback: number): number => numbersOf(shader.child(slot), effect)?.[0] ?? fallback;
  // Blender writes linear colours, and the others write them as the screen shows them.
  const isFromBlender = /blender/i.test(effect.document.tool);
  const color = (slot: string, fallback: Vec3): Vec3 => {
    const numbers = numbersOf(shader.child(slot), effect);
    if (!numbers || numbers.length < 3) return fallback;
    return isFromBlender ? vectorAt(numbers) : vec3(linearOf(numbers[0]), linearOf(numbers[1]), linearOf(numbers[2]));
  };

  const opacity = opacityOf(shader, effect);
  if (opacity === 0 && !maps.opacity)
    reading.warn(`The material ${quoted(name)} would be invisible; it was read as opaque, as some exporters mean it.`);
  const emission = maps.emissive ? ONE : color('emission', ZERO);
  const common = { ...DEFAULT_FACTORS, alpha: maps.opacity ? 1 : opacity || 1 };
  if (shader.name === 'constant' && !maps.color && !shader.child('diffuse')) {
    return withMaps(
      name,
      { ...common, unlit: true, baseColor: reflectance(emission) },
      { color: maps.emissive, opacity: maps.opacity },
    );
  }

  // 3ds Max gives its glossiness as a fraction. Recent Blender writes any material as Lambert's, without its roughness.
  const shininess = number('shininess', 20);
  const isPrincipled = isFromRecentBlender(effect) && shader.name === 'lambert';
  const highlight = shader.name === 'lambert' ? ZERO : vectorAt(numbersOf(shader.child('specular'), effect) ?? []);
  const factors = {
    ...common,
    ...glowing(emission),
    baseColor: maps.color ? ONE : reflectance(color('diffuse', splat(0.8))),
    roughness: isPrincipled ? 0.5 : roughnessOfExponent(shininess < 1 ? 100 * shininess : shininess, false),
    metallic: isPrincipled ? saturate(number('reflectivity', 0)) : 0,
    // A half is an ordinary highlight.
    specular:
      maps.specular || isPrincipled
        ? 1
        : saturate(2 * maxComponent(highlight) * numberIn(effect.find('spec_level')?.child('float'), 1) || 0),
  };
  return withMaps(name, factors, maps);
}
