// Wood, stone, ceramics, cloth, leather and paper. The colours of marble, concrete, brick and office paper are the
// measured ones of physicallybased.info (CC0).
import { mix, ONE, scale, splat, vec3, ZERO, type Vec3 } from '../../../math/vector.ts';
import { dielectric, inColors, patterned, srgb, type Recipe, type Shelf } from './recipes.ts';

const wood = (early: number, late: number, millimeters: number, roughness = 0.45): Recipe =>
  patterned(dielectric(srgb(early), roughness), 'wood', millimeters, 0.1 * roughness, srgb(late), 1.2 * roughness);

export const WOODS: Shelf = {
  Oak: wood(0xcba673, 0x86592f, 70),
  'Smoked oak': wood(0x7c634c, 0x382a1f, 70),
  Walnut: wood(0x7d5335, 0x301b10, 85, 0.38),
  Maple: wood(0xecd6ae, 0xc9a574, 60, 0.38),
  Ash: wood(0xdfcba8, 0x98794f, 100),
  Pine: wood(0xecc98c, 0xac672b, 120, 0.55),
  Cherry: wood(0xbb7446, 0x803c1e, 75, 0.34),
  Teak: wood(0xb07c3c, 0x5e3a17, 55),
  'Varnished mahogany': wood(0x86351e, 0x40140b, 60, 0.08),
  Ebony: wood(0x3c2c22, 0x0f0c0b, 50, 0.22),
  Zebrawood: wood(0xdcb97c, 0x24150b, 90, 0.35),
  Driftwood: wood(0xb3aca0, 0x5d574f, 80, 0.8),
};

const marble = (body: Vec3, vein: number): Recipe =>
  patterned(dielectric(body, 0.07), 'marble', 70, 0, srgb(vein), 0.12);

export const STONES: Shelf = {
  'White marble': marble(vec3(0.83, 0.791, 0.753), 0x74767c),
  'Black marble': marble(srgb(0x151517), 0xcfc8ba),
  'Green marble': marble(srgb(0x17402f), 0xa9c7b4),
  'Pink marble': marble(srgb(0xe0b4a6), 0x96594c),
  'Grey granite': patterned(dielectric(srgb(0xaaa8a4), 0.14), 'speckle', 2.6, 0, srgb(0x2c2c2e)),
  'Red granite': patterned(dielectric(srgb(0xb06e5c), 0.14), 'speckle', 3.5, 0, srgb(0x302626)),
  Sandstone: patterned(dielectric(srgb(0xdcc08e), 0.9), 'stone', 22, 0.35, srgb(0xb48c58)),
  Slate: patterned(dielectric(srgb(0x4b5058), 0.55), 'stone', 45, 0.3, srgb(0x2a2d33)),
  Concrete: patterned(dielectric(splat(0.51), 0.85), 'stone', 30, 0.3, splat(0.26)),
  'Polished concrete': patterned(dielectric(srgb(0x97948e), 0.16), 'stone', 50, 0, srgb(0x62615e), 0.32),
  Asphalt: patterned(dielectric(srgb(0x2c2c2e), 0.8), 'speckle', 3, 0.7, srgb(0x606062)),
  Terrazzo: patterned(dielectric(srgb(0xe6e0d4), 0.2), 'chips', 10, 0, srgb(0xa87058)),
};

const tiles = (color: number, millimeters: number): Recipe =>
  patterned(dielectric(srgb(color), 0.06), 'tiles', millimeters, 0.3, srgb(0xa5a199), 0.9);

export const CERAMICS: Shelf = {
  Porcelain: dielectric(srgb(0xf1f2f4), 0.03),
  'Celadon ceramic': patterned(dielectric(srgb(0xa3c7b0), 0.06), 'stone', 30, 0.01, srgb(0x7aa890)),
  'Cobalt ceramic': patterned(dielectric(srgb(0x1e3c9c), 0.05), 'stone', 24, 0.01, srgb(0x0c1650)),
  'Speckled stoneware': patterned(dielectric(srgb(0xddd2bc), 0.35), 'chips', 1.6, 0, srgb(0xa8957a)),
  Terracotta: patterned(dielectric(srgb(0xc46c40), 0.85), 'stone', 20, 0.12, srgb(0xa85632)),
  Clay: { baseColor: vec3(0.62, 0.4, 0.28), specular: 0 },
  'White tiles': tiles(0xf0f0ec, 50),
  'Blue mosaic tiles': tiles(0x2b88b4, 20),
  'Metro tiles': patterned(dielectric(srgb(0x1f5c4a), 0.06), 'bricks', 75, 0.4, srgb(0xd0ccc2), 0.9),
  Brick: patterned(dielectric(vec3(0.262, 0.095, 0.061), 0.9), 'bricks', 225, 0.6, srgb(0xb0a898)),
};

const fibres = (color: Vec3): Recipe =>
  dielectric(color, 0.9, { specular: 0.2, sheenColor: scale(mix(color, ONE, 0.25), 0.5), sheenRoughness: 0.5 });
const woven = (warp: number, weft: number, millimeters: number, kind: 'weave' | 'twill' = 'weave'): Recipe =>
  patterned(fibres(srgb(warp)), kind, millimeters, 0.5, srgb(weft));

export const FABRICS: Shelf = {
  Denim: woven(0x1f3860, 0x6a84a8, 0.9, 'twill'),
  Linen: woven(0xe0d6c0, 0xc6b89c, 1),
  'Olive canvas': woven(0x6e7046, 0x5c5e3a, 1.4),
  Burlap: woven(0xb8955e, 0x9c7a48, 3),
  'Grey tweed': woven(0x45454a, 0xa4a29c, 1.8, 'twill'),
  'Red upholstery': woven(0xb02c2a, 0x7a1c20, 1.8),
  'Speaker cloth': woven(0x2c2c2f, 0x1c1c1e, 1.2),
  'Mustard felt': patterned(fibres(srgb(0xd0a030)), 'noise', 0.8, 0.5, srgb(0x9c7420)),
  Velvet: { baseColor: vec3(0.1, 0.01, 0.12), specular: 0, sheenColor: vec3(0.8, 0.45, 0.9), sheenRoughness: 0.5 },
  Satin: dielectric(srgb(0xe2b8b0), 0.38, { metallic: 0.45, anisotropy: 0.7 }),
};

export const LEATHERS: Shelf = {
  ...inColors(
    '# leather',
    { Black: 0x1e1d1d, Brown: 0x58321e, Tan: 0xb0703a, Oxblood: 0x62181e, White: 0xe6e0d4 },
    (color) => patterned(dielectric(color, 0.38), 'pebbles', 2.2, 0.3, scale(color, 0.6), 0.6),
  ),
  Suede: patterned(fibres(srgb(0xa07a54)), 'stone', 10, 0.2, srgb(0x7c5a3a)),
};

export const PAPERS: Shelf = {
  Paper: {
    baseColor: splat(0.88),
    specular: 0,
    diffuseTransmission: 0.35,
    diffuseTransmissionColor: vec3(0.9, 0.82, 0.66),
  },
  'Coated paper': dielectric(vec3(0.794, 0.834, 0.884), 0.3),
  'Watercolour paper': patterned(dielectric(srgb(0xf0eadb), 0.95), 'noise', 2, 0.4),
  'Kraft paper': patterned(dielectric(srgb(0xbe9868), 0.8), 'stone', 9, 0.12, srgb(0xa47e50)),
  Cork: patterned(dielectric(srgb(0xc69a64), 0.85), 'speckle', 2.4, 0.3, srgb(0x7c5430)),
};

export const ORGANIC: Shelf = {
  Pearl: dielectric(vec3(0.85, 0.8, 0.75), 0.25, { metallic: 0.4, iridescence: 0.4, iridescenceIor: 1.5 }),
  Leaf: dielectric(vec3(0.07, 0.2, 0.03), 0.4, {
    diffuseTransmission: 0.4,
    diffuseTransmissionColor: vec3(0.3, 0.55, 0.05),
  }),
  Chocolate: dielectric(vec3(0.09, 0.035, 0.016), 0.36),
};

const glow = (emissive: Vec3, emissiveStrength: number): Recipe => ({
  baseColor: ZERO,
  specular: 0,
  emissive,
  emissiveStrength,
});

export const LIGHTS: Shelf = {
  Light: glow(ONE, 8),
  'Warm light': glow(srgb(0xffb46b), 4),
  'Cool light': glow(srgb(0xa8c8ff), 3),
  ...inColors('# LED', { Red: 0xff1408, Green: 0x14ff38, Blue: 0x1440ff }, (color) => glow(color, 2.5)),
};
