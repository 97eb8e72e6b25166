// Rays aimed at the shared edges and corners of a closed mesh, in a back end's own arithmetic.
import { lowered } from '../../../src/lowering/lowered.ts';
import { compose, IDENTITY, transformPoint } from '../../../src/math/matrix.ts';
import { mix, vec3, ZERO } from '../../../src/math/vector.ts';
import type { Device } from '../../../src/render/device.ts';
import { seededRandom } from '../chi-square.ts';
import { ball, packSmallScene } from '../small-scenes.ts';
import { leakKernel } from './leak-kernel.ts';

const SIDE = 128;

/** How many rays escape from inside a ball that has lost its first `holes` triangles. */
export async function countLeaks(device: Device, holes = 0): Promise<number> {
  const random = seededRandom(3);
  const mesh = ball(24);
  const corner = (at: number) =>
    vec3(
      ...(mesh.positions.subarray(3 * mesh.indices[at], 3 * mesh.indices[at] + 3) as unknown as [
        number,
        number,
        number,
      ]),
    );
  const program = device.compile(lowered(leakKernel), []);
  let leaks = 0;
  for (const [placement, origin] of [
    [IDENTITY, ZERO],
    [compose(vec3(0.1, 0, 0), vec3(17, 40, 5), vec3(-1, 3, 0.7)), vec3(0.2, -0.1, 0.15)],
  ] as const) {
    const points = Array.from({ length: SIDE * SIDE }, (_, ray) => {
      const at = ray % mesh.indices.length;
      const { x, y, z } = transformPoint(
        placement,
        mix(corner(at), corner(at % 3 === 2 ? at - 2 : at + 1), ray < mesh.indices.length ? 0 : random()),
      );
      return [x, y, z, 0];
    });
    const { buffers } = packSmallScene({
      things: [{ mesh: { ...mesh, indices: mesh.indices.subarray(3 * holes) }, placements: [placement] }],
    });
    const scene = Object.fromEntries(Object.entries(buffers).map(([name, data]) => [name, device.createBuffer(data)]));
    const [targets, result] = [
      device.createImage(SIDE, SIDE, Float32Array.from(points.flat())),
      device.createImage(SIDE, SIDE),
    ];
    await program.run(result, { scene, origin, targets } as never);
    leaks += (await device.read(result)).data.reduce((sum, value) => sum + value);
    for (const resource of [targets, result, ...Object.values(scene)]) resource.dispose();
  }
  program.dispose();
  return leaks;
}
