// The meshes of the built-in shapes. All but the plane are closed, so they can be made of glass.
import {
  add,
  addScaled,
  cross,
  max,
  min,
  normalize,
  scale,
  splat,
  sub,
  vec2,
  vec3,
  type Vec2,
  type Vec3,
} from '../../math/vector.ts';
import type { Shape } from '../document.ts';
import { MeshBuilder } from './mesh-builder.ts';
import type { Mesh } from '../model.ts';
import { water } from './water.ts';

/** Segments in a full turn: a silhouette then strays from the true circle by 1/1900 of its radius. */
const SEGMENTS = 96;

/** A point of the outline that a lathe spins about +Y: x is the distance from the axis. */
interface OutlinePoint {
  readonly position: Vec2;
  readonly normal: Vec2;
}

/** The point `step` steps around the unit circle. The last step gives exactly the first, so seams are watertight. */
function onCircle(step: number, steps: number): Vec2 {
  const angle = (2 * Math.PI * (step % steps)) / steps;
  return vec2(Math.cos(angle), Math.sin(angle));
}

/** Outlines run from top to bottom along the outside. Each is smooth within itself and meets the next in a crease. */
function lathe(...outlines: OutlinePoint[][]): Mesh {
  const builder = new MeshBuilder();
  for (const outline of outlines) {
    const rows = outline.length - 1;
    builder.patch(SEGMENTS, rows, (column, row) => {
      const turn = onCircle(column, SEGMENTS);
      const spin = (point: Vec2): Vec3 => vec3(point.x * turn.y, point.y, point.x * turn.x);
      return {
        position: spin(outline[row].position),
        normal: spin(outline[row].normal),
        uv: vec2(column / SEGMENTS, row / rows),
      };
    });
  }
  return builder.build();
}

/**
 * A straight outline. Several rows keep triangles from being slivers, which overlap in a BVH and shade badly near an
 * apex.
 */
function line(from: Vec2, to: Vec2, rows: number): OutlinePoint[] {
  const size = Math.hypot(to.x - from.x, to.y - from.y);
  const normal = vec2((from.y - to.y) / size, (to.x - from.x) / size);
  return Array.from({ length: rows + 1 }, (_, row) => ({
    position: vec2(from.x + ((to.x - from.x) * row) / rows, from.y + ((to.y - from.y) * row) / rows),
    normal,
  }));
}

function sphere(): Mesh {
  const rows = SEGMENTS / 2;
  return lathe(
    Array.from({ length: rows + 1 }, (_, row) => {
      const turn = onCircle(row, SEGMENTS);
      const normal = vec2(row === rows ? 0 : turn.y, turn.x);
      return { position: vec2(normal.x / 2, normal.y / 2), normal };
    }),
  );
}

function torus(): Mesh {
  const rows = 40;
  const tube = 0.14;
  return lathe(
    Array.from({ length: rows + 1 }, (_, row) => {
      const turn = onCircle(row, rows);
      return { position: vec2(0.5 - tube + tube * turn.y, tube * turn.x), normal: vec2(turn.y, turn.x) };
    }),
  );
}

const base = (): OutlinePoint[] => line(vec2(0.5, -0.5), vec2(0, -0.5), 4);
const cylinder = (): Mesh =>
  lathe(line(vec2(0, 0.5), vec2(0.5, 0.5), 4), line(vec2(0.5, 0.5), vec2(0.5, -0.5), 4), base());

/** A drinking glass with a thick base. */
function tumbler(): Mesh {
  const [wall, floor] = [0.02, -0.38];
  const rim = Array.from({ length: 13 }, (_, row) => {
    const turn = onCircle(row, 24);
    return {
      position: vec2(0.5 - wall - wall * turn.x, 0.5 - wall + (row % 12 === 0 ? 0 : wall * turn.y)),
      normal: vec2(-turn.x, turn.y),
    };
  });
  const [inner, outer] = [rim[0].position, rim[12].position];
  return lathe(
    line(vec2(0, floor), vec2(inner.x, floor), 4),
    line(vec2(inner.x, floor), inner, 4),
    rim,
    line(outer, vec2(0.5, -0.5), 4),
    base(),
  );
}

const cone = (): Mesh => lathe(line(vec2(0, 0.5), vec2(0.5, -0.5), 16), base());

const AXES = [vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1)];

/** The way that rows run on the face of a cube. */
const downOn = (normal: Vec3): Vec3 => (normal.y === 0 ? vec3(0, -1, 0) : vec3(0, 0, normal.y));

/** Adds a unit square, `offset` from the origin along its normal. */
function addSquare(builder: MeshBuilder, normal: Vec3, offset: number): MeshBuilder {
  const down = downOn(normal);
  const right = cross(normal, down);
  return builder.patch(1, 1, (u, v) => ({
    position: addScaled(addScaled(scale(normal, offset), right, u - 0.5), down, v - 0.5),
    normal,
    uv: vec2(u, v),
  }));
}

const plane = (): Mesh => addSquare(new MeshBuilder(), vec3(0, 1, 0), 0).build();

function box(): Mesh {
  const builder = new MeshBuilder();
  for (const axis of AXES) {
    for (const side of [1, -1]) addSquare(builder, scale(axis, side), 0.5);
  }
  return builder.build();
}

function roundedBox(): Mesh {
  const [radius, steps] = [0.12, 6];
  // Each face reaches halfway round its edges, in even steps of angle.
  const edge = Array.from({ length: steps + 1 }, (_, step) =>
    step === steps ? 0.5 : 0.5 - radius + radius * Math.tan(((Math.PI / 4) * step) / steps),
  );
  const marks = [...edge.toReversed().map((mark) => -mark), ...edge];
  const builder = new MeshBuilder();
  for (const normal of AXES.flatMap((axis) => [axis, scale(axis, -1)])) {
    const down = downOn(normal);
    builder.patch(marks.length - 1, marks.length - 1, (u, v) => {
      const onCube = addScaled(addScaled(scale(normal, 0.5), cross(normal, down), marks[u]), down, marks[v]);
      const core = min(max(onCube, splat(radius - 0.5)), splat(0.5 - radius));
      const outward = normalize(sub(onCube, core));
      return { position: addScaled(core, outward, radius), normal: outward, uv: vec2(marks[u] + 0.5, marks[v] + 0.5) };
    });
  }
  return builder.build();
}

/** A tube around a trefoil, standing in the XY plane on two of its three lobes. */
function knot(): Mesh {
  const steps = 240;
  const sides = 28;
  const tube = 0.094;
  const spine = Array.from({ length: steps }, (_, step) => {
    const twice = onCircle(2 * step, steps);
    const thrice = onCircle(3 * step, steps);
    const radius = 0.28 + 0.125 * thrice.x;
    return vec3(radius * twice.y, radius * twice.x, 0.14 * thrice.y);
  });
  return new MeshBuilder()
    .patch(steps, sides, (step, side) => {
      const center = spine[step % steps];
      const tangent = normalize(sub(spine[(step + 1) % steps], spine[(step + steps - 1) % steps]));
      const across = normalize(cross(tangent, vec3(0, 0, 1)));
      const turn = onCircle(side, sides);
      const normal = add(scale(across, turn.x), scale(cross(tangent, across), turn.y));
      return { position: addScaled(center, normal, tube), normal, uv: vec2(step / steps, side / sides) };
    })
    .build();
}

/** A round brilliant, close to Tolkowsky's proportions, with its table up. */
function gem(): Mesh {
  const [top, upperGirdle, lowerGirdle, bottom] = [0.305, 0.145, 0.125, -0.305];
  const [tableRadius, starRadius, halfRadius] = [0.27, 0.38, 0.14];
  // These heights put the points between two main facets on the planes of both.
  const inset = Math.cos(Math.PI / 8);
  const starHeight = upperGirdle + ((top - upperGirdle) * (0.5 - starRadius * inset)) / (0.5 - tableRadius);
  const halfHeight = bottom + ((lowerGirdle - bottom) * halfRadius * inset) / 0.5;
  const ring =
    (radius: number, y: number) =>
    (step: number): Vec3 => {
      const turn = onCircle(step + 16, 16);
      return vec3(radius * turn.x, y, radius * turn.y);
    };
  const [table, star, half] = [ring(tableRadius, top), ring(starRadius, starHeight), ring(halfRadius, halfHeight)];
  const [upper, lower] = [ring(0.5, upperGirdle), ring(0.5, lowerGirdle)];

  const builder = new MeshBuilder().facet(Array.from({ length: 8 }, (_, corner) => table(2 * corner)));
  for (let step = 0; step < 16; step += 2) {
    builder.facet([table(step), star(step + 1), table(step + 2)]);
    builder.facet([table(step), star(step - 1), upper(step), star(step + 1)]);
    builder.facet([vec3(0, bottom, 0), half(step - 1), lower(step), half(step + 1)]);
    for (const edge of [step, step + 1]) {
      builder.facet([star(step + 1), upper(edge), upper(edge + 1)]);
      builder.facet([upper(edge), lower(edge), lower(edge + 1), upper(edge + 1)]);
      builder.facet([half(step + 1), lower(edge), lower(edge + 1)]);
    }
  }
  return builder.build();
}

const BUILDERS: Record<Shape, () => Mesh> = {
  sphere,
  box,
  plane,
  cylinder,
  cone,
  torus,
  knot,
  gem,
  'rounded-box': roundedBox,
  tumbler,
  water,
};
const meshes: Partial<Record<Shape, Mesh>> = {};

/** Always the same object for a shape, so its BVH is built once. */
export function shapeMesh(shape: Shape): Mesh {
  return (meshes[shape] ??= BUILDERS[shape]());
}
