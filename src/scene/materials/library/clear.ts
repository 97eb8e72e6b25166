// Glass, gems, liquids, and solids that scatter light within. Depths are for an object of size 1.
// The indices and Abbe numbers of glass, acrylic, polycarbonate, diamond, sapphire, quartz, ice, water, oil and honey
// are those of physicallybased.info (CC0).
import { vec3, type Vec3 } from '../../../math/vector.ts';
import { CLEAR, cloudy, inColors, patterned, srgb, type Recipe, type Shelf } from './recipes.ts';

const tinted = (attenuationColor: Vec3, ior = 1.52): Recipe => ({
  ...CLEAR,
  ior,
  attenuationColor,
  attenuationDistance: 0.6,
});
const gem = (color: number, ior: number, abbe: number): Recipe => ({
  ...tinted(srgb(color), ior),
  dispersion: 20 / abbe,
});

export const GLASSES: Shelf = {
  Glass: tinted(srgb(0xfcfffe)),
  'Frosted glass': { ...tinted(srgb(0xfcfffe)), roughness: 0.3 },
  ...inColors('# glass', { Smoked: 0x8c8a88, Amber: 0xdc8f2c, Green: 0x62b070, Blue: 0x4a7ee0, Red: 0xdc3038 }, tinted),
  'Sea glass': { ...tinted(srgb(0xa6e2d4)), roughness: 0.4 },
  'Rippled glass': patterned({ ...tinted(srgb(0xf2fcf8)), baseColor: srgb(0xffffff) }, 'dimples', 9, 0.25),
  'Orange acrylic': tinted(srgb(0xff9a50), 1.4905),
  'Frosted polycarbonate': { ...tinted(srgb(0xdde4f6), 1.5848), roughness: 0.5 },
  'Soap bubble': {
    transmission: 1,
    roughness: 0,
    ior: 1,
    iridescence: 1,
    iridescenceIor: 1.4,
    iridescenceThicknessMax: 500,
  },
};

export const GEMS: Shelf = {
  Diamond: gem(0xfefeff, 2.4168, 55.3),
  Ruby: gem(0xe0204e, 1.7682, 72.2),
  Sapphire: gem(0x3050d8, 1.7682, 72.2),
  Emerald: gem(0x20c080, 1.58, 60),
  Amethyst: gem(0xb078dc, 1.54, 67.82),
  Citrine: gem(0xf8d050, 1.54, 67.82),
  Aquamarine: gem(0x9ce6f0, 1.58, 60),
};

export const LIQUIDS: Shelf = {
  Water: tinted(srgb(0xf4fbfe), 1.3325),
  Ice: { ...tinted(srgb(0xe6f4fc), 1.3098), roughness: 0.14 },
  'Olive oil': tinted(vec3(0.738, 0.687, 0.091), 1.47),
  Honey: tinted(vec3(0.831, 0.397, 0.038), 1.504),
  'Red wine': tinted(srgb(0x8a1430), 1.34),
  Cola: tinted(srgb(0x6a3410), 1.35),
};

const milky = (ior: number, roughness: number): Recipe => ({ diffuseTransmission: 1, ior, roughness });

export const TRANSLUCENT: Shelf = {
  Milk: cloudy(vec3(0.95, 0.94, 0.88), vec3(0.05, 0.04, 0.03), milky(1.35, 0.05)),
  'Orange juice': cloudy(vec3(0.96, 0.52, 0.04), vec3(0.08, 0.05, 0.03), milky(1.35, 0.05)),
  Wax: cloudy(vec3(0.95, 0.76, 0.42), vec3(0.12, 0.08, 0.05), milky(1.44, 0.35)),
  Skin: cloudy(vec3(0.78, 0.48, 0.36), vec3(0.06, 0.025, 0.015), milky(1.4, 0.45)),
  Jade: cloudy(vec3(0.3, 0.85, 0.5), vec3(0.14, 0.2, 0.15), { ...CLEAR, ior: 1.6, roughness: 0.08 }),
};
