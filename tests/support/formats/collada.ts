// Builds small Collada documents.

export const source = (id: string, stride: number, values: readonly (number | string)[]): string => {
  const array = typeof values[0] === 'string' ? 'Name_array' : 'float_array';
  return `<source id="${id}"><${array} id="${id}-array" count="${values.length}">${values.join(' ')}</${array}>
    <technique_common><accessor source="#${id}-array" count="${values.length / stride}" stride="${stride}"/></technique_common></source>`;
};

export const input = (semantic: string, id: string, offset = 0, set = 0): string =>
  `<input semantic="${semantic}" source="#${id}" offset="${offset}" set="${set}"/>`;

/** Gives each primitive in `body` its VERTEX input. */
export function geometry(id: string, positions: readonly number[], body: string): string {
  const primitives = body.replace(
    /<(triangles|polylist|polygons|tristrips|trifans|lines)\b[^>]*>/g,
    `$&${input('VERTEX', `${id}-vertices`)}`,
  );
  return `<library_geometries><geometry id="${id}"><mesh>${source(`${id}-points`, 3, positions)}
    <vertices id="${id}-vertices">${input('POSITION', `${id}-points`)}</vertices>${primitives}</mesh></geometry></library_geometries>`;
}

export const TRIANGLE = geometry(
  'triangle',
  [0, 0, 0, 1, 0, 0, 0, 1, 0],
  `${source('uvs', 2, [0, 0, 1, 0, 0, 1])}
  <triangles material="skin">${input('TEXCOORD', 'uvs')}<p>0 1 2</p></triangles>`,
);

/** A material and its effect. `parameters` come before the technique. */
export const material = (id: string, shader: string, parameters = ''): string =>
  `<library_materials><material id="${id}"><instance_effect url="#${id}-effect"/></material></library_materials>
  <library_effects><effect id="${id}-effect"><profile_COMMON>${parameters}<technique sid="common">${shader}</technique></profile_COMMON></effect></library_effects>`;

export const image = (id: string, reference: string): string =>
  `<library_images><image id="${id}"><init_from>${reference}</init_from></image></library_images>`;

/** `bindings` are materials by symbol. */
export function instance(id = 'triangle', bindings: Record<string, string> = {}): string {
  const bound = Object.entries(bindings).map(
    ([symbol, target]) => `<instance_material symbol="${symbol}" target="#${target}"/>`,
  );
  return `<instance_geometry url="#${id}"><bind_material><technique_common>${bound.join('')}</technique_common></bind_material></instance_geometry>`;
}

export function collada(libraries: string, nodes = `<node>${instance()}</node>`, asset = ''): string {
  return `<?xml version="1.0"?>\n<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
  <asset>${asset}</asset>${libraries}
  <library_visual_scenes><visual_scene id="scene">${nodes}</visual_scene></library_visual_scenes>
  <scene><instance_visual_scene url="#scene"/></scene>\n</COLLADA>`;
}

export const writtenBy = (tool: string): string =>
  `<contributor><authoring_tool>${tool}</authoring_tool></contributor>`;
