// A block of water with ripples on top, filling the unit cube.
import { fract } from '../../math/scalar.ts';
import { normalize, vec2, vec3, type Vec3 } from '../../math/vector.ts';
import { MeshBuilder, type Vertex } from './mesh-builder.ts';
import type { Mesh } from '../model.ts';

const STEPS = 176;

/**
 * Crossing waves, from 4 to 15 to a side and all about as steep. Their directions step by the golden angle, so no
 * pattern repeats.
 */
const WAVES = Array.from({ length: 14 }, (_, index) => {
  const frequency = 2 * Math.PI * 4 * 1.107 ** index;
  const angle = 2.39996 * index;
  return {
    x: frequency * Math.cos(angle),
    z: frequency * Math.sin(angle),
    phase: 2 * Math.PI * fract(0.7549 * index * index),
    height: 0.15 / frequency,
  };
});

function rippleAt(x: number, z: number): { height: number; normal: Vec3 } {
  let [height, slopeX, slopeZ] = [0, 0, 0];
  for (const wave of WAVES) {
    const phase = wave.x * x + wave.z * z + wave.phase;
    height += wave.height * Math.sin(phase);
    slopeX += wave.height * wave.x * Math.cos(phase);
    slopeZ += wave.height * wave.z * Math.cos(phase);
  }
  return { height, normal: normalize(vec3(-slopeX, 1, -slopeZ)) };
}

export function water(): Mesh {
  const level = 0.5 - WAVES.reduce((sum, wave) => sum + wave.height, 0);
  const top = (column: number, row: number): Vertex => {
    const uv = vec2(column / STEPS, row / STEPS);
    const { height, normal } = rippleAt(uv.x - 0.5, uv.y - 0.5);
    return { position: vec3(uv.x - 0.5, level + height, uv.y - 0.5), normal, uv };
  };
  const builder = new MeshBuilder().patch(STEPS, STEPS, top);

  // Each side runs down from the ripples, and then in to the middle of the bottom.
  const sides: [Vec3, (step: number) => Vertex][] = [
    [vec3(0, 0, 1), (step) => top(step, STEPS)],
    [vec3(1, 0, 0), (step) => top(STEPS, STEPS - step)],
    [vec3(0, 0, -1), (step) => top(STEPS - step, 0)],
    [vec3(-1, 0, 0), (step) => top(0, step)],
  ];
  for (const [normal, edge] of sides) {
    const foot = (step: number): Vec3 => ({ ...edge(step).position, y: -0.5 });
    builder.patch(STEPS, 1, (step, row) => ({ ...edge(step), normal, ...(row === 1 && { position: foot(step) }) }));
    builder.patch(STEPS, 1, (step, row) => ({
      position: row === 0 ? foot(step) : vec3(0, -0.5, 0),
      normal: vec3(0, -1, 0),
      uv: row === 0 ? edge(step).uv : vec2(0.5, 0.5),
    }));
  }
  return builder.build();
}
