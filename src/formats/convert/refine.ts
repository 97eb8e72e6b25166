// Decides how finely each mesh of a source scene is subdivided or diced, within one budget, and does it.
import { kept } from '../../math/kept.ts';
import { clamp } from '../../math/scalar.ts';
import { sum } from '../../math/statistics.ts';
import type { Mesh } from '../../scene/model.ts';
import { indexRange } from '../meshing/mesher.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import { uvNamesOf } from '../source/material.ts';
import type { FaceSelection, PolygonMesh } from '../source/polygon-mesh.ts';
import type { SourceMesh, SourceScene } from '../source/scene.ts';
import { displaced, texelsUnder, type Relief } from './displace.ts';
import { withPlacedImage } from './placing.ts';
import { subdivided, type Subdivided } from './subdivide.ts';

/** A mesh's new faces. `carry` takes what moves the cage's points to what moves theirs. */
export type Refined = FaceSelection & Partial<Pick<Subdivided, 'carry'>>;

interface Plan {
  readonly users: Map<SourceMesh, FaceSelection>;
  readonly reliefs: Relief[];
}

/** The triangles that levels which nobody chose may come to. */
const BUDGET = 2_000_000;
/** A cage whose file names no level is divided towards this many faces, but twice at least. */
const ENOUGH_FACES = 6000;
const MOST_LEVELS = 10;

export const trianglesAt = ({ corners }: PolygonMesh, level: number): number =>
  level > 0 ? (corners.length * 4 ** level) / 2 : 0;
export const levelsFor = (faces: number, { corners }: PolygonMesh): number =>
  Math.ceil(Math.log2((4 * faces) / corners.length) / 2);

export function selectionOf({ positions, indices, normals, uv0, uv1, colors }: Mesh): FaceSelection {
  const corners = Int32Array.from(indices);
  const faces = indexRange(corners.length / 3);
  const uvs = [uv0, uv1].flatMap((values) => (values ? [{ values, corners }] : []));
  const starts = indexRange(faces.length + 1).map((face) => 3 * face);
  const channel = (values: Float32Array | undefined) => values && { values, corners };
  const polygons = { positions, corners, starts, uvs, normals: channel(normals), colors: channel(colors) };
  return { polygons, faces, uvSets: [0, 1], withColors: true };
}

/** Files split points wherever a normal or a UV changes, and the surface would tear there. */
export function welded(mesh: PolygonMesh): PolygonMesh {
  const { positions: p } = mesh;
  const order = indexRange(p.length / 3);
  const compare = (a: number, b: number): number =>
    p[3 * a] - p[3 * b] || p[3 * a + 1] - p[3 * b + 1] || p[3 * a + 2] - p[3 * b + 2];
  const firsts = order.slice();
  order
    .sort(compare)
    .forEach((point, i) => i > 0 && compare(point, order[i - 1]) === 0 && (firsts[point] = firsts[order[i - 1]]));
  return { ...mesh, corners: mesh.corners.map((point) => firsts[point]) };
}

function plansOf(scene: SourceScene, dividesAll: boolean, reading: Reading): Map<PolygonMesh, Plan> {
  const plans = new Map<PolygonMesh, Plan>();
  const selections = new Map<Mesh, FaceSelection>();
  for (const mesh of new Set(scene.copies.map((copies) => copies.mesh))) {
    const { geometry, material, deformation } = mesh;
    if (!('faces' in geometry) && (!dividesAll || deformation !== undefined)) {
      if (dividesAll) reading.warn("glTF's skinned and morphing meshes were not subdivided.");
      continue;
    }
    const selection =
      'faces' in geometry ? geometry : kept(selections, geometry.triangles, () => selectionOf(geometry.triangles));
    const { polygons, faces, uvSets = [] } = selection;
    const { users, reliefs } = kept(plans, polygons, () => ({ users: new Map(), reliefs: [] }));
    users.set(mesh, selection);
    const map = material.maps?.displacement;
    const uvSet = uvSets[uvNamesOf(material).indexOf(map?.uvName ?? '')] ?? 0;
    if (!map || !polygons.uvs[uvSet]) continue;
    if (!reliefs.some((relief) => relief.faces === faces)) reliefs.push({ map: withPlacedImage(map), faces, uvSet });
    else if (!reliefs.some((relief) => relief.map.image === map.image))
      reading.warn('Copies of a mesh share one displacement, though their materials differ.');
  }
  return plans;
}

/** `chosen` is the user's level for every mesh. Without one, each gets what its file asks for. */
export async function refineMeshes(
  scene: SourceScene,
  chosen: number | undefined,
  reading: Reading,
): Promise<Map<SourceMesh, Refined>> {
  const wishes = [...plansOf(scene, Boolean(chosen), reading)].map(([cage, plan]) => {
    const asked = cage.subdivision?.isAskedFor
      ? (cage.subdivision.levels ?? clamp(levelsFor(ENOUGH_FACES, cage), 2, 5))
      : 0;
    const texels = sum(plan.reliefs, (relief) => texelsUnder(cage, cage.uvs[relief.uvSet], relief));
    const smoothing = chosen ?? asked;
    const wanted = Math.max(smoothing, plan.reliefs.length > 0 ? Math.max(levelsFor(texels, cage), 1) : 0);
    return {
      ...plan,
      cage,
      isLinear: smoothing === 0,
      levelAt: (most: number) => Math.max(chosen ?? 0, Math.min(wanted, most)),
    };
  });
  const totalAt = (most: number): number => sum(wishes, ({ cage, levelAt }) => trianglesAt(cage, levelAt(most)));
  checkLimit('triangles', totalAt(0));
  let most = MOST_LEVELS;
  while (most > 1 && totalAt(most) > Math.max(BUDGET, totalAt(0))) most--;
  if (totalAt(most) > Math.max(2 * BUDGET, totalAt(0))) {
    most = 0;
    reading.warn('There are too many faces to subdivide or displace, so those meshes are shown as they are.');
  }

  const refined = new Map<SourceMesh, Refined>();
  for (const [i, { cage, users, reliefs, isLinear, levelAt }] of wishes.entries()) {
    if (levelAt(most) === 0) continue;
    await reading.progress('Subdividing', i / wishes.length);
    const isDeformed = [...users.keys()].some(({ deformation }) => deformation !== undefined);
    const fine = subdivided(isDeformed || cage.subdivision?.isAskedFor ? cage : welded(cage), levelAt(most), isLinear);
    const polygons = reliefs.length > 0 ? displaced(fine, reliefs) : fine.polygons;
    const lists = new Map<Int32Array, Int32Array>();
    for (const [mesh, selection] of users) {
      const faces = kept(lists, selection.faces, () => fine.facesOf(selection.faces));
      refined.set(mesh, { ...selection, polygons, faces, ...(isDeformed && { carry: fine.carry }) });
    }
  }
  return refined;
}
