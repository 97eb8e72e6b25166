// Gathers meshed bodies into a model's parts, with a material for each product and colour so that each can be given its
// own finish.
import { kept } from '../../math/kept.ts';
import { multiply, scaling, translation, Z_UP_TO_Y_UP, type Affine } from '../../math/matrix.ts';
import { sub, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Material } from '../../scene/material.ts';
import type { Mesh } from '../../scene/model.ts';
import { plainMaterial } from '../meshing/plain-materials.ts';
import type { Reading } from '../reading/reading.ts';
import { METRES_Y_UP, SourceScene } from '../source/scene.ts';
import type { Body, Face } from './kernel.ts';
import type { Style } from './step-styles.ts';

/** The faces of a body that have one colour. */
export interface FaceSet {
  readonly name: string;
  /** Which of the bodies it is of. Joined ones count as their first. */
  readonly body: number;
  readonly triangles: Mesh;
  /** The mesh's coordinates count from here, so that float32 keeps the detail of a part far from the origin. */
  readonly origin: Vec3;
  readonly color?: Vec3;
  /** Whether the colour is the faces' own, rather than the whole body's. */
  readonly isPainted: boolean;
  /** The entities of its body and of its face, where those are known. */
  readonly items: readonly [body?: number, face?: number];
}

/** IGES often has a body for every face. Past this many, those of one name are joined. */
const MOST_SEPARATE_BODIES = 200;
const MILLIMETRES_Z_UP = multiply(scaling(0.001), Z_UP_TO_Y_UP);

const keyOf = (color: Vec3 | undefined): string =>
  color ? [color.x, color.y, color.z].map((value) => value.toFixed(4)).join() : '';

function joined(faces: readonly Face[], origin: Vec3): Mesh {
  const vertexCount = faces.reduce((sum, { points }) => sum + points.length, 0);
  const [positions, normals] = [new Float32Array(3 * vertexCount), new Float32Array(3 * vertexCount)];
  const indices = new Uint32Array(faces.reduce((sum, face) => sum + face.indices.length, 0));
  const put = (values: Float32Array, vertex: number, { x, y, z }: Vec3): void => values.set([x, y, z], 3 * vertex);
  let [vertices, corners] = [0, 0];
  for (const face of faces) {
    for (const index of face.indices) indices[corners++] = vertices + index;
    face.points.forEach((point, i) => {
      put(positions, vertices, sub(point, origin));
      put(normals, vertices++, face.normals[i]);
    });
  }
  return { positions, normals, indices };
}

export function faceSetsOf(bodies: readonly Body[], nameOf: (body: Body) => string, reading: Reading): FaceSet[] {
  const groups = new Map<string, Omit<FaceSet, 'triangles' | 'origin'> & { faces: Face[] }>();
  const firsts = new Map<string, number>();
  bodies.forEach((body, index) => {
    const name = nameOf(body);
    const first = bodies.length > MOST_SEPARATE_BODIES ? kept(firsts, name, () => index) : index;
    if (body.failed > 0) reading.warn(`Left out faces of ${name} that could not be meshed.`);
    for (const face of body.faces) {
      const color = face.color ?? body.color;
      const key = `${first} ${keyOf(color)} ${body.item} ${face.item}`;
      if (!groups.has(key))
        groups.set(key, {
          name,
          body: first,
          items: [body.item, face.item],
          color,
          isPainted: keyOf(color) !== keyOf(body.color),
          faces: [],
        });
      groups.get(key)!.faces.push(face);
    }
  });
  // All sets round their shared edges alike, so no cracks open between them.
  const origin = bodies.find(({ faces }) => faces.length > 0)?.faces[0].points[0] ?? ZERO;
  return [...groups.values()].map(({ faces, ...set }) => ({ ...set, origin, triangles: joined(faces, origin) }));
}

/** The style of the set's colour, which may be see-through. */
export function styleOf({ color }: FaceSet, styles: readonly Style[] = []): Style | undefined {
  return (
    color && {
      color,
      transparency:
        styles.find((style) => style.transparency > 0 && keyOf(style.color) === keyOf(color))?.transparency ?? 0,
    }
  );
}

export class CadScene extends SourceScene {
  readonly #materials = new Map<string, Material>();

  constructor(reading: Reading) {
    super(reading, { ...METRES_Y_UP, isMeshed: true });
  }

  /** `placement` is in millimetres with Z up. */
  placeFaces(set: FaceSet, node: number, placement: Affine, style: Style | undefined): void {
    const { name, origin } = set;
    const material = kept(this.#materials, `${name} ${keyOf(style?.color)} ${style?.transparency}`, () => ({
      ...plainMaterial(name, style?.color),
      roughness: 0.4,
      ...(style?.transparency && { alpha: Math.max(1 - style.transparency, 0.1), alphaMode: 'blend' as const }),
    }));
    this.place(this.addMesh({ name, geometry: set, material }), node, {
      placement: multiply(MILLIMETRES_Z_UP, multiply(placement, translation(origin))),
    });
  }
}
