// Wavefront OBJ: one part for each pair of a group's name and a material.
import type { Material } from '../../scene/material.ts';
import type { Part } from '../../scene/model.ts';
import { stemOf } from '../files/file-set.ts';
import { MOST_SEPARATE_PARTS } from '../reading/limits.ts';
import { IntegerList } from '../meshing/lists.ts';
import { Mesher, NONE, type Channel } from '../meshing/mesher.ts';
import { meshColors, paintedMaterial, plainMaterial } from '../meshing/plain-materials.ts';
import type { ModelContent, Reading } from '../reading/reading.ts';
import { loadMaterials } from './libraries.ts';
import { mendWinding, withSmoothNormals } from './smoothing.ts';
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

function mesherOf(obj: ObjStatements, reading: Reading): Mesher {
  const polygons = { positions: obj.positions.values, corners: obj.corners.values, starts: obj.starts.values };
  const uv0 = obj.uvCorners.length > 0 ? { values: obj.uvs.values, corners: obj.uvCorners.values } : undefined;
  const given =
    obj.normalCorners.length > 0 ? { values: obj.normals.values, corners: obj.normalCorners.values } : undefined;
  mendWinding(polygons, obj.smoothingGroups.values, given, uv0);
  return new Mesher(
    polygons,
    { uv0, normals: withSmoothNormals(polygons, obj.smoothingGroups.values, given), colors: colorsOf(obj) },
    reading,
  );
}

/** A white one is there only for its alpha. */
const hasColorTexture = (material: Material | undefined): boolean =>
  material?.textures.baseColor?.image.data.some((byte, at) => at % 4 < 3 && byte < 255) ?? false;

export async function readObj(bytes: Uint8Array, reading: Reading): Promise<ModelContent> {
  const obj = new ObjStatements(bytes, reading);
  await obj.parse();
  if (obj.corners.length === 0 && obj.positions.count > 0)
    reading.warn('It has only points, which cannot be rendered.');
  const groups = groupsOf(obj);
  const names = [...new Set(groups.map((group) => group.material))];
  const defined = await loadMaterials([...obj.libraries], names, reading);

  const mesher = mesherOf(obj, reading);
  const parts: Part[] = [];
  for (const { name, material, faces } of groups) {
    await reading.progress('Building meshes', parts.length / groups.length);
    let mesh = mesher.mesh(faces.values);
    // A textured scan carries the same colours on its vertices, and they must not apply twice.
    if (mesh.colors && mesh.uv0 && hasColorTexture(defined.get(material)) && !reading.isAsVersion1)
      mesh = { ...mesh, colors: undefined };
    parts.push({
      name: name || material || stemOf(reading.entry),
      mesh,
      material: names.indexOf(material),
      placements: [obj.positions.placement],
    });
  }
  const fallback = obj.colors.length > 0 ? paintedMaterial : plainMaterial;
  return {
    parts,
    materials: names.map((name): Material => defined.get(name) ?? fallback(name || undefined)),
    upAxis: 'y',
  };
}
