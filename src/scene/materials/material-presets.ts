// Ready-made materials to start from.
import { splat, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import { DEFAULT_FACTORS, type MaterialFactors } from '../material.ts';

export interface MaterialPreset {
  readonly id: string;
  readonly label: string;
  readonly factors: MaterialFactors;
}

const preset = (id: string, label: string, factors: Partial<MaterialFactors>): MaterialPreset => ({
  id,
  label,
  factors: { ...DEFAULT_FACTORS, ...factors },
});

const metal = (baseColor: Vec3, roughness: number): Partial<MaterialFactors> => ({ baseColor, metallic: 1, roughness });
const GLASS: Partial<MaterialFactors> = { transmission: 1, solid: true, roughness: 0 };

/** `reach` is how far each colour goes between particles, in an object of size 1. */
function cloudy(scatterColor: Vec3, reach: Vec3, skin: Partial<MaterialFactors>): Partial<MaterialFactors> {
  const attenuationDistance = Math.min(reach.x, reach.y, reach.z);
  const left = (distance: number): number => Math.exp(-attenuationDistance / distance);
  return {
    solid: true,
    scatterColor,
    attenuationColor: vec3(left(reach.x), left(reach.y), left(reach.z)),
    attenuationDistance,
    ...skin,
  };
}

/** The preset for an object of this size. */
export const sizedFor = (factors: MaterialFactors, size: number): MaterialFactors => ({
  ...factors,
  attenuationDistance: factors.attenuationDistance * size,
});

export const MATERIAL_PRESETS: readonly MaterialPreset[] = [
  preset('glass', 'Glass', GLASS),
  preset('frosted-glass', 'Frosted glass', { ...GLASS, roughness: 0.3 }),
  preset('diamond', 'Diamond', { ...GLASS, ior: 2.42, dispersion: 0.36 }),
  preset('gold', 'Gold', metal(vec3(1, 0.77, 0.34), 0.18)),
  preset('copper', 'Copper', metal(vec3(0.95, 0.64, 0.54), 0.25)),
  preset('silver', 'Silver', metal(vec3(0.97, 0.96, 0.92), 0.12)),
  preset('chrome', 'Chrome', metal(vec3(0.65, 0.68, 0.7), 0)),
  preset('brushed-steel', 'Brushed steel', { ...metal(vec3(0.67, 0.64, 0.6), 0.3), anisotropy: 0.6 }),
  preset('plastic', 'Plastic', { baseColor: vec3(0.04, 0.2, 0.7), roughness: 0.25 }),
  preset('clay', 'Clay', { baseColor: vec3(0.62, 0.4, 0.28), specular: 0 }),
  preset('car-paint', 'Car paint', { baseColor: vec3(0.5, 0.015, 0.02), metallic: 0.7, roughness: 0.42, clearcoat: 1 }),
  preset('pearl', 'Pearl', {
    baseColor: vec3(0.85, 0.8, 0.75),
    metallic: 0.4,
    roughness: 0.25,
    iridescence: 0.4,
    iridescenceIor: 1.5,
  }),
  preset('velvet', 'Velvet', {
    baseColor: vec3(0.1, 0.01, 0.12),
    specular: 0,
    sheenColor: vec3(0.8, 0.45, 0.9),
    sheenRoughness: 0.5,
  }),
  preset(
    'milk',
    'Milk',
    cloudy(vec3(0.95, 0.94, 0.88), vec3(0.05, 0.04, 0.03), { diffuseTransmission: 1, ior: 1.35, roughness: 0.05 }),
  ),
  preset(
    'wax',
    'Wax',
    cloudy(vec3(0.95, 0.76, 0.42), vec3(0.12, 0.08, 0.05), { diffuseTransmission: 1, ior: 1.44, roughness: 0.35 }),
  ),
  preset('jade', 'Jade', cloudy(vec3(0.3, 0.85, 0.5), vec3(0.14, 0.2, 0.15), { ...GLASS, ior: 1.6, roughness: 0.08 })),
  preset(
    'skin',
    'Skin',
    cloudy(vec3(0.78, 0.48, 0.36), vec3(0.06, 0.025, 0.015), { diffuseTransmission: 1, ior: 1.4, roughness: 0.45 }),
  ),
  preset('paper', 'Paper', {
    baseColor: splat(0.88),
    specular: 0,
    diffuseTransmission: 0.35,
    diffuseTransmissionColor: vec3(0.9, 0.82, 0.66),
  }),
  preset('leaf', 'Leaf', {
    baseColor: vec3(0.07, 0.2, 0.03),
    roughness: 0.4,
    diffuseTransmission: 0.4,
    diffuseTransmissionColor: vec3(0.3, 0.55, 0.05),
  }),
  preset('light', 'Light', { baseColor: ZERO, specular: 0, emissive: splat(1), emissiveStrength: 8 }),
];
