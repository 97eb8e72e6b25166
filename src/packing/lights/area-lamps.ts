// Rectangle and disc lights are glowing meshes, so all that serves emissive surfaces serves them too.
import type { Affine } from '../../math/matrix.ts';
import { cross, length, ZERO } from '../../math/vector.ts';
import type { Lamp } from '../../scene/document.ts';
import { lampColor } from '../../scene/lighting/lamps.ts';
import { DEFAULT_FACTORS, type Material } from '../../scene/material.ts';
import type { Mesh } from '../../scene/model.ts';

const DISC_SIDES = 64;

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

const AREAS = { rectangle: 1, disc: Math.PI / 4 };

export const LAMP_MESHES = { rectangle: polygon(4, AREAS.rectangle), disc: polygon(DISC_SIDES, AREAS.disc) };

/**
 * Black, and glowing on one side. Its intensity is spread over its area, so a larger lamp is softer but no stronger.
 */
export function lampMaterial(name: string, lamp: Lamp, shape: keyof typeof AREAS, { x, y }: Affine): Material {
  const area = AREAS[shape] * length(cross(x, y));
  const glow = { emissive: lampColor(lamp), emissiveStrength: area > 0 ? lamp.intensity / area : 0 };
  return { ...DEFAULT_FACTORS, ...glow, baseColor: ZERO, specular: 0, doubleSided: false, name, textures: {} };
}
