// What a prim's primvars make of its material. One value becomes a factor, and many become vertex colours.
import { kept } from '../../math/kept.ts';
import { saturate } from '../../math/scalar.ts';
import { ONE, scale } from '../../math/vector.ts';
import { paintedMaterial, plainMaterial } from '../meshing/plain-materials.ts';
import type { Reading } from '../reading/reading.ts';
import { colorOf, glowing, type SourceMaterial } from '../source/material.ts';
import { inheritedPrimvar, type Lineage } from './lineage.ts';
import { primvarStride, type Wanted } from './meshes.ts';
import type { Primvars, UsdMaterial } from './shader-inputs.ts';

type Role = keyof Primvars;

/** With no material, a prim shows these. */
const DISPLAY: Primvars = { color: 'displayColor', opacity: 'displayOpacity' };

export class Painter {
  readonly #reading: Reading;
  readonly #materials = new Map<UsdMaterial | undefined, Map<string, SourceMaterial>>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  paint(bound: UsdMaterial | undefined, lineage: Lineage): { material: SourceMaterial; varying: Omit<Wanted, 'uvs'> } {
    const isSimple = this.#reading.repeats('simple primvars');
    const primvars = !bound ? DISPLAY : isSimple ? { color: bound.primvars.color } : bound.primvars;
    const values: Partial<Record<Role, number[]>> = {};
    const varying: { color?: string; opacity?: string } = {};
    for (const [role, name] of Object.entries(primvars) as [Role, string | undefined][]) {
      if (name === undefined) continue;
      const size = role === 'color' || role === 'emissive' ? 3 : 1;
      const own = lineage.prim.numbers(`primvars:${name}`);
      const stride = isSimple ? size : primvarStride(lineage.prim, `primvars:${name}`, size);
      const varies = lineage.prim.type === 'Mesh' && own?.some((value, i) => value !== own[i % stride]);
      if (varies && (role === 'color' || (role === 'opacity' && !isSimple))) varying[role] = name;
      else {
        if (varies && !isSimple) this.#reading.warn(`The primvar ${name} varies, and its first value stands for all.`);
        const value = own ? Array.from(own.subarray(0, size)) : inheritedPrimvar(lineage, name, size);
        if (value?.length === size && value.every(Number.isFinite)) values[role] = value;
      }
    }
    const { color, opacity: [alpha] = [1], emissive, roughness, metallic } = values;
    const key = JSON.stringify([varying, { ...values, opacity: alpha }]);
    const material = kept(
      kept(this.#materials, bound, () => new Map()),
      key,
      () => ({
        ...(bound?.material ?? (varying.color ? paintedMaterial() : plainMaterial(color && 'Display colour'))),
        ...(varying.color ? { baseColor: ONE } : color && { baseColor: colorOf(color) }),
        ...((values.opacity ?? varying.opacity) && { alpha: saturate(alpha) }),
        ...((alpha < 1 || varying.opacity) && { alphaMode: 'blend' as const }),
        ...(emissive && glowing(scale(colorOf(emissive), bound?.glowStrength ?? 1))),
        ...(roughness && { roughness: saturate(roughness[0]) }),
        ...(metallic && { metallic: saturate(metallic[0]) }),
      }),
    );
    return { material, varying };
  }
}
