// Wavefront OBJ: one part for each pair of a group's name and a material.
import { kept } from '../../math/kept.ts';
import { stemOf } from '../files/file-set.ts';
import { MOST_SEPARATE_PARTS } from '../reading/limits.ts';
import { IntegerList } from '../meshing/lists.ts';
import { NONE, type Channel } from '../meshing/mesher.ts';
import { meshColors, paintedMaterial, plainMaterial } from '../meshing/plain-materials.ts';
import type { SourceMaterial } from '../source/material.ts';
import type { PolygonMesh } from '../source/polygon-mesh.ts';
import { ORIGIN } from '../source/rig.ts';
import { SourceScene, type ModelReader } from '../source/scene.ts';
import { loadMaterials } from './libraries.ts';
import { mendWinding, withSmoothNormals } from '../meshing/smoothing.ts';
import { NO_COLOR, ObjStatements } from './statements.ts';

interface Group {
  readonly name: string;
  readonly material: string;
  readonly faces: IntegerList;
}

function groupsOf({ runs, smoothingGroups }: ObjStatements): Group[] {
  const isNamed = new Set(runs.map((run) => run.name)).size <= MOST_SEPARATE_PARTS;
  const groups = new Map<string, Group>();
  runs.forEach(({ name, material, firstFace }, i) => {
    const end = runs.at(i + 1)?.firstFace ?? smoothingGroups.length;
    if (end === firstFace) return;
    const key = isNamed ? `${name}\n${material}` : material;
    const group = groups.get(key) ?? { name: isNamed ? name : '', material, faces: new IntegerList() };
    groups.set(key, group);
    for (let face = firstFace; face < end; face++) group.faces.push(face);
  });
  return [...groups.values()];
}

function colorsOf(obj: ObjStatements): Channel | undefined {
  const rgb = obj.colors.values;
  if (rgb.length === 0) return undefined;
  return {
    values: meshColors(rgb),
    corners: obj.corners.values.map((vertex) => (rgb[3 * vertex] === NO_COLOR ? NONE : vertex)),
  };
}

function polygonsOf(obj: ObjStatements): PolygonMesh {
  const polygons = { positions: obj.positions.values, corners: obj.corners.values, starts: obj.starts.values };
  const uv0 = obj.uvCorners.length > 0 ? { values: obj.uvs.values, corners: obj.uvCorners.values } : undefined;
  const given =
    obj.normalCorners.length > 0 ? { values: obj.normals.values, corners: obj.normalCorners.values } : undefined;
  mendWinding(polygons, obj.smoothingGroups.values, given, uv0);
  const normals = withSmoothNormals(polygons, obj.smoothingGroups.values, given);
  return { ...polygons, origin: obj.positions.placement, uvs: uv0 ? [uv0] : [], normals, colors: colorsOf(obj) };
}

/** A white one is there only for its alpha. */
const hasColorMap = ({ maps }: SourceMaterial): boolean =>
  maps?.color?.image.data.some((byte, at) => at % 4 < 3 && byte < 255) ?? false;

export const readObj: ModelReader = async (bytes, reading) => {
  const obj = new ObjStatements(bytes, reading);
  await obj.parse();
  if (obj.corners.length === 0 && obj.positions.count > 0)
    reading.warn('It has only points, which cannot be rendered.');
  const groups = groupsOf(obj);
  const names = [...new Set(groups.map((group) => group.material))];
  const materials = await loadMaterials([...obj.libraries], names, reading);
  const fallback = obj.colors.length > 0 ? paintedMaterial : plainMaterial;

  const scene = new SourceScene(reading, { upAxis: 'y' });
  const polygons = polygonsOf(obj);
  const nodes = new Map<string, number>();
  for (const {
    name,
    material: materialName,
    faces: { values: faces },
  } of groups) {
    const material = kept(materials, materialName, () => fallback(materialName || undefined));
    scene.addMaterial(material);
    // A textured scan carries the same colours on its vertices, and they must not apply twice.
    const hasUvs = polygons.uvs.some(({ corners }) => faces.some((face) => corners[polygons.starts[face]] !== NONE));
    const withColors = polygons.colors && (!hasUvs || !hasColorMap(material) || reading.repeats('colours twice'));
    const geometry = { polygons, faces, withColors };
    const mesh = scene.addMesh({ name: name || materialName || stemOf(reading.entry), geometry, material });
    scene.place(
      mesh,
      kept(nodes, name, () => scene.addNode(name)),
      ORIGIN,
    );
  }
  return scene;
};
