// Lights with a size are glowing meshes, so all that serves emissive surfaces serves them too.
import { transformVector, type Affine } from '../../math/matrix.ts';
import { cross, length, sub, vec3, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Lamp } from '../../scene/document.ts';
import { lampColor } from '../../scene/lighting/lamps.ts';
import { DEFAULT_FACTORS, type Material } from '../../scene/material.ts';
import type { LightShape, Mesh } from '../../scene/model.ts';

const DISC_SIDES = 64;
const ROUND_SIDES = 12;

/** A regular polygon of the given area, facing -Z. A square's sides lie along X and Y. */
function polygon(sides: number, area: number): Mesh {
  const step = (2 * Math.PI) / sides;
  const radius = Math.sqrt((2 * area) / (sides * Math.sin(step)));
  const corners = Array.from({ length: sides }, (_, i) => [
    radius * Math.cos((i + 0.5) * step),
    -radius * Math.sin((i + 0.5) * step),
    0,
  ]);
  // A fan from the centre gives triangles of one size. A square needs only two.
  const triangles = sides === 4 ? [0, 1, 2, 0, 2, 3] : corners.flatMap((_, i) => [sides, i, (i + 1) % sides]);
  return { positions: Float32Array.from([...corners.flat(), 0, 0, 0]), indices: Uint32Array.from(triangles) };
}

/** How large it looks along -Z, or for a closed shape on average: a quarter of its area (Cauchy 1841). */
function projectedArea({ positions, indices }: Mesh, placement: Affine, isFlat: boolean): number {
  const corner = (at: number): Vec3 =>
    transformVector(
      placement,
      vec3(positions[3 * indices[at]], positions[3 * indices[at] + 1], positions[3 * indices[at] + 2]),
    );
  let area = 0;
  for (let at = 0; at < indices.length; at += 3)
    area += length(cross(sub(corner(at + 1), corner(at)), sub(corner(at + 2), corner(at)))) / 2;
  return isFlat ? area : area / 4;
}

/** Turns rings, each a place along X and a radius, about X. */
function turned(rings: readonly (readonly [x: number, radius: number])[]): Mesh {
  const positions = rings.flatMap(([x, radius]) =>
    Array.from({ length: ROUND_SIDES }, (_, side) => (2 * Math.PI * side) / ROUND_SIDES).flatMap((angle) => [
      x,
      radius * Math.cos(angle),
      radius * Math.sin(angle),
    ]),
  );
  const indices: number[] = [];
  for (let ring = 1; ring < rings.length; ring++) {
    for (let side = 0; side < ROUND_SIDES; side++) {
      const [a, b] = [side, (side + 1) % ROUND_SIDES].map((each) => (ring - 1) * ROUND_SIDES + each);
      if (rings[ring - 1][1] > 0) indices.push(a, b, b + ROUND_SIDES);
      if (rings[ring][1] > 0) indices.push(a, b + ROUND_SIDES, a + ROUND_SIDES);
    }
  }
  return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
}

const MERIDIAN = Array.from({ length: ROUND_SIDES / 2 + 1 }, (_, ring) => {
  const x = -Math.cos((2 * Math.PI * ring) / ROUND_SIDES) / 2;
  return [x, Math.sqrt(0.25 - x * x)] as const;
});

/** Each fills the unit cube, or its square in X and Y. */
export const LAMP_MESHES: Record<LightShape['kind'], Mesh> = {
  rectangle: polygon(4, 1),
  disc: polygon(DISC_SIDES, Math.PI / 4),
  sphere: turned(MERIDIAN),
  cylinder: turned([
    [-0.5, 0.5],
    [0.5, 0.5],
  ]),
};

/**
 * Black, and glowing on one side. Its intensity is spread over its area, so a larger lamp is softer but no stronger.
 */
export function lampMaterial(name: string, lamp: Lamp, shape: LightShape['kind'], placement: Affine): Material {
  const area = projectedArea(LAMP_MESHES[shape], placement, shape === 'rectangle' || shape === 'disc');
  const glow = { emissive: lampColor(lamp), emissiveStrength: area > 0 ? lamp.intensity / area : 0 };
  return { ...DEFAULT_FACTORS, ...glow, baseColor: ZERO, specular: 0, doubleSided: false, name, textures: {} };
}
