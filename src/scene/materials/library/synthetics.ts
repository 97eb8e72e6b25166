// Plastics, rubbers, filaments, paints and composites.
import { mix, ONE, scale, splat, vec3, type Vec3 } from '../../../math/vector.ts';
import { dielectric, inColors, metal, patterned, srgb, type Recipe, type Shelf } from './recipes.ts';

export const PLASTICS: Shelf = {
  ...inColors(
    'Glossy # plastic',
    {
      white: 0xeeeeec,
      black: 0x141416,
      red: 0xc4141c,
      orange: 0xf26a12,
      yellow: 0xf5c410,
      green: 0x169444,
      blue: 0x1856c4,
      pink: 0xf08cb0,
    },
    (color) => dielectric(color, 0.08),
  ),
  ...inColors(
    'Matte # plastic',
    { white: 0xe4e3df, grey: 0x85888c, black: 0x222224, sage: 0x93a88e, navy: 0x22335a },
    (color) => dielectric(color, 0.5),
  ),
};

export const MOULDED_PLASTICS: Shelf = {
  'Fine-textured black plastic': patterned(dielectric(srgb(0x1d1d1f), 0.34), 'noise', 0.5, 0.25),
  'Fine-textured beige plastic': patterned(dielectric(srgb(0xcdc3a8), 0.34), 'noise', 0.5, 0.25),
  'Spark-eroded grey plastic': patterned(dielectric(srgb(0x54575c), 0.28), 'noise', 1.3, 0.4),
  'Spark-eroded teal plastic': patterned(dielectric(srgb(0x12767c), 0.28), 'noise', 1.3, 0.4),
  'Leather-grain plastic': patterned(dielectric(srgb(0x34322f), 0.36), 'pebbles', 2, 0.35),
  'Recycled plastic': patterned(dielectric(srgb(0xdfe6e8), 0.35), 'speckle', 3.5, 0, srgb(0x2a6fa8)),
};

const rubber = (color: Vec3): Recipe => patterned(dielectric(color, 0.68, { specular: 0.6 }), 'noise', 0.4, 0.12);

export const RUBBERS: Shelf = {
  'Black rubber': rubber(splat(0.023)),
  ...inColors('# rubber', { Grey: 0x66686a, Red: 0x9c3428, Gum: 0xb98548 }, rubber),
  'Blue silicone': patterned(dielectric(srgb(0x6fb2dc), 0.45), 'noise', 0.3, 0.05),
  'Rubber grip': patterned(dielectric(splat(0.023), 0.5), 'knurl', 4, 0.55),
};

const printed = (base: Recipe, layer = 0.3): Recipe =>
  patterned(base, 'layers', layer, 0.55, scale(base.baseColor ?? ONE, 0.6));

export const FILAMENTS: Shelf = {
  ...inColors(
    '# PLA',
    { White: 0xecebe6, Grey: 0x8b8e92, Black: 0x202022, Orange: 0xf36f1e, Green: 0x5cb531, Blue: 0x1f7fd6 },
    (color) => printed(dielectric(color, 0.36)),
  ),
  'Silk gold PLA': printed(dielectric(srgb(0xe0a92e), 0.3, { metallic: 0.7 })),
  'Red PETG': printed(dielectric(srgb(0xb8101e), 0.14)),
  'Draft purple PLA': printed(dielectric(srgb(0x7a48b8), 0.36), 1.2),
  'Sintered nylon': patterned(dielectric(srgb(0x9b9b98), 0.9), 'noise', 0.5, 0.5, srgb(0x6f6f6e)),
};

const flaked = (color: Vec3, millimeters = 0.25): Recipe =>
  patterned(
    dielectric(color, 0.36, { metallic: 0.85, clearcoat: 1 }),
    'flakes',
    millimeters,
    0.17,
    mix(color, ONE, 0.12),
    0.2,
  );

export const CAR_PAINTS: Shelf = {
  ...inColors(
    '# car paint',
    {
      Red: 0xb00c16,
      Orange: 0xe2600c,
      Green: 0x0d5a36,
      Blue: 0x1244a8,
      Violet: 0x50208a,
      Silver: 0xbfc2c6,
      Graphite: 0x4a4d52,
      Black: 0x121214,
    },
    flaked,
  ),
  'Pearl white car paint': { ...flaked(srgb(0xf0eee8)), metallic: 0.25 },
  'Gold flake car paint': patterned(flaked(srgb(0xc08a1c)), 'flakes', 1.2, 0.35, srgb(0xffe08a), 0.2),
};

const powderCoat = (color: Vec3): Recipe => patterned(dielectric(color, 0.22), 'noise', 2.2, 0.1);

export const PAINTS: Shelf = {
  ...inColors('# powder coat', { Yellow: 0xe8a810, 'Machine green': 0x3f6b52, Cream: 0xe6dcc0 }, powderCoat),
  'Hammered blue paint': patterned(
    dielectric(srgb(0x4f7ca0), 0.28, { metallic: 0.6 }),
    'dimples',
    4,
    0.25,
    srgb(0x35587a),
  ),
  'Wall paint': patterned(dielectric(srgb(0xe9e6df), 0.8), 'noise', 2, 0.18),
};

const laminate = (warp: Vec3, weft: Vec3): Recipe =>
  patterned(metal(warp, 0.36, { metallic: 0.6, anisotropy: 0.7, clearcoat: 1 }), 'twill', 3, 0.16, weft);

export const COMPOSITES: Shelf = {
  'Carbon fibre': laminate(splat(0.13), splat(0.035)),
  'Matte carbon fibre': {
    ...patterned(laminate(splat(0.12), ONE), 'weave', 4, 0.16, splat(0.04)),
    clearcoatRoughness: 0.5,
  },
  'Forged carbon': patterned(laminate(splat(0.012), ONE), 'chips', 7, 0, splat(0.11)),
  'Carbon and aramid': laminate(vec3(0.62, 0.44, 0.06), splat(0.03)),
};
