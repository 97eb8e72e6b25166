// Every lobe, alone and stacked, through the shared harness. A new lobe is one more line.
import { describe } from 'vitest';
import { ONE, splat, vec3, ZERO } from '../../../src/math/vector.ts';
import { testScattering, type ScatteringCase } from '../../support/scattering-harness.ts';

const ORANGE = vec3(0.9, 0.5, 0.1);
const BLACK = { baseColor: ZERO, specular: 0 };
const GLASS = { transmission: 1, solid: true };
const TOP_LAYERS = { clearcoat: 0.8, clearcoatRoughness: 0.3, sheenColor: splat(0.5), sheenRoughness: 0.6 };

const CASES: Record<string, ScatteringCase> = {
  diffuse: { material: { specular: 0 }, reciprocal: true, white: true },
  'polished metal': { material: { metallic: 1, roughness: 0.2 }, reciprocal: true, white: true },
  'roughest metal': { material: { metallic: 1, roughness: 1 }, reciprocal: true, white: true },
  'coloured metal': { material: { metallic: 1, roughness: 0.5, baseColor: ORANGE }, reciprocal: true },
  'brushed metal': {
    material: { metallic: 1, roughness: 0.3, anisotropy: 0.7, anisotropyRotation: 2 },
    reciprocal: true,
    white: true,
  },
  'dielectric reflection': { material: { baseColor: ZERO, roughness: 0.4, specularColor: ORANGE }, reciprocal: true },
  'rough glass': { material: { ...GLASS, roughness: 0.45 }, reciprocal: true, white: true },
  'roughest dense glass': { material: { ...GLASS, roughness: 1, ior: 2.4 }, reciprocal: true, white: true },
  'rough glass that does not reflect': { material: { ...GLASS, roughness: 0.7, specular: 0 }, white: true },
  'rough bubble in water': { material: { ...GLASS, roughness: 0.6, ior: 0.75 }, reciprocal: true, white: true },
  'rough thin sheet': { material: { transmission: 1, roughness: 0.5 }, reciprocal: true, white: true },
  'translucent sheet': { material: { specular: 0, diffuseTransmission: 0.4 }, reciprocal: true, white: true },
  'waxy leaf': {
    material: { roughness: 0.4, baseColor: ORANGE, diffuseTransmission: 0.6, diffuseTransmissionColor: splat(0.5) },
  },
  sheen: { material: { ...BLACK, sheenColor: ONE, sheenRoughness: 0.4 }, reciprocal: true },
  clearcoat: { material: { ...BLACK, clearcoat: 1, clearcoatRoughness: 0.35 }, reciprocal: true },
  'iridescent metal': { material: { metallic: 1, roughness: 0.4, baseColor: splat(0.6), iridescence: 1 } },
  'iridescent rough glass': { material: { ...GLASS, roughness: 0.6, iridescence: 1, iridescenceIor: 2 } },
  mirror: { material: { metallic: 1, roughness: 0 }, white: true },
  'smooth glass': { material: { ...GLASS, roughness: 0 }, white: true },
  'smooth plastic': { material: { roughness: 0 }, white: true },
  'rough plastic': { material: { roughness: 0.5 }, white: true },
  'index 0, as specular-glossiness uses': {
    material: { roughness: 0.6, ior: 0, specularColor: splat(0.5) },
    white: true,
  },
  'smooth coat over rough metal': { material: { metallic: 1, roughness: 0.5, clearcoat: 1 }, white: true },
  'everything at once': {
    material: { ...GLASS, ...TOP_LAYERS, transmission: 0.5, metallic: 0.3, roughness: 0.5 },
    white: true,
  },
};

describe.each(Object.entries(CASES))('%s', (_, scattering) => testScattering(scattering));
