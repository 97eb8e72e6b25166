// Metals. Their colours are the measured head-on reflectances of physicallybased.info (CC0), but for the alloys by eye.
import { scale, splat, vec3, type Vec3 } from '../../../math/vector.ts';
import { dielectric, inColors, metal, patterned, srgb, type Recipe, type Shelf } from './recipes.ts';

const ALUMINIUM = vec3(0.916, 0.923, 0.924);
const BRASS = vec3(0.91, 0.778, 0.423);
const COPPER = vec3(0.932, 0.623, 0.522);
const GOLD = vec3(1, 0.773, 0.307);
const IRON = vec3(0.53, 0.513, 0.494);
const STEEL = vec3(0.669, 0.639, 0.598);
const TITANIUM = vec3(0.441, 0.4, 0.361);
const ZINC = vec3(0.808, 0.844, 0.865);
const BRONZE = vec3(0.55, 0.33, 0.14);

const brushed = (color: Vec3): Recipe =>
  patterned(metal(color, 0.22, { anisotropy: 0.5 }), 'brushed', 0.7, 0.06, scale(color, 0.72), 0.34);
const blasted = (color: Vec3, roughness = 0.42): Recipe =>
  patterned(metal(color, roughness), 'noise', 0.3, 0.14, scale(color, 0.85));

export const POLISHED_METALS: Shelf = {
  'Polished aluminium': metal(ALUMINIUM, 0.12),
  'Polished steel': metal(STEEL, 0.1),
  Chrome: metal(vec3(0.654, 0.685, 0.701), 0),
  'Black chrome': metal(vec3(0.09, 0.095, 0.105), 0.06),
  Silver: metal(vec3(0.991, 0.985, 0.974), 0.04),
  Gold: metal(GOLD, 0.1),
  'Rose gold': metal(vec3(0.96, 0.66, 0.46), 0.18),
  Copper: metal(COPPER, 0.08),
  'Polished brass': metal(BRASS, 0.06),
  Bronze: metal(BRONZE, 0.22),
  Nickel: metal(vec3(0.697, 0.641, 0.563), 0.2),
  Titanium: metal(TITANIUM, 0.24),
  'Blued steel': metal(vec3(0.05, 0.09, 0.22), 0.16),
};

export const BRUSHED_METALS: Shelf = {
  'Brushed aluminium': brushed(ALUMINIUM),
  'Brushed steel': brushed(STEEL),
  'Brushed brass': brushed(BRASS),
  'Brushed copper': brushed(COPPER),
  'Brushed titanium': brushed(TITANIUM),
  'Brushed black steel': brushed(splat(0.1)),
};

export const TEXTURED_METALS: Shelf = {
  'Blasted aluminium': blasted(scale(ALUMINIUM, 0.85)),
  'Blasted steel': blasted(scale(STEEL, 0.8), 0.48),
  'Blasted titanium': blasted(scale(TITANIUM, 0.8), 0.55),
  'Satin gold': blasted(GOLD, 0.38),
  'Cast iron': patterned(metal(scale(IRON, 0.2), 0.5), 'noise', 1.6, 0.4, scale(IRON, 0.1), 0.65),
  'Cast aluminium': patterned(metal(scale(ALUMINIUM, 0.7), 0.42), 'stone', 14, 0.3, scale(ALUMINIUM, 0.45), 0.55),
  'Black oxide steel': blasted(splat(0.05), 0.36),
  'Galvanised steel': patterned(metal(ZINC, 0.25), 'dimples', 9, 0, scale(ZINC, 0.45), 0.5),
  'Hammered copper': patterned(metal(COPPER, 0.16), 'dimples', 8, 0.3),
  'Hammered silver': patterned(metal(splat(0.93), 0.14), 'dimples', 6, 0.3),
  'Knurled steel': patterned(metal(STEEL, 0.28), 'knurl', 2.5, 0.45, scale(STEEL, 0.45)),
  'Knurled brass': patterned(metal(BRASS, 0.26), 'knurl', 2.5, 0.45, scale(BRASS, 0.45)),
  'Aged bronze': patterned(metal(BRONZE, 0.3), 'stone', 18, 0.05, srgb(0x2f3a2c), 0.65),
  Rust: patterned(dielectric(srgb(0x9a4f22), 0.85), 'stone', 14, 0.5, srgb(0x3a2018)),
};

export const ANODISED_METALS: Shelf = inColors(
  '# anodised aluminium',
  {
    Black: 0x38393d,
    Grey: 0x8a8d94,
    Red: 0xc8262e,
    Orange: 0xee7a24,
    Champagne: 0xdcc7a4,
    Green: 0x3c9a5a,
    Blue: 0x2f68c4,
    Purple: 0x7d45b5,
  },
  (color) => blasted(color, 0.36),
);
