// Writes small USD text files.

export const usda = (body: string, metadata = 'metersPerUnit = 1'): string =>
  `#usda 1.0\n(\n  ${metadata}\n)\n${body}\n`;

const tuples = (values: readonly number[]): string =>
  values.flatMap((_, i) => (i % 3 ? [] : [`(${values.slice(i, i + 3).join(', ')})`])).join(', ');

/** One face, by default a unit square that faces +Z. */
export function mesh(
  name: string,
  more = '',
  points: readonly number[] = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0],
): string {
  return `def Mesh "${name}" {
    point3f[] points = [${tuples(points)}]
    int[] faceVertexCounts = [${points.length / 3}]
    int[] faceVertexIndices = [${Array.from({ length: points.length / 3 }, (_, i) => i).join(', ')}]
    ${more}
  }`;
}

/** Transform operations, outermost first, such as `double3 translate = (1, 2, 3)`. */
export function ops(...operations: string[]): string {
  const names = operations.map((operation) => `"xformOp:${/ ([\w:]+)/.exec(operation)![1]}"`);
  return `${operations.map((operation) => operation.replace(' ', ' xformOp:')).join('\n')}\nuniform token[] xformOpOrder = [${names.join(', ')}]\n`;
}

export const shader = (name: string, id: string, inputs: string): string =>
  `def Shader "${name}" {\nuniform token info:id = "${id}"\n${inputs}\n}\n`;

/** A root prim. `more` holds its other shaders and its own inputs. */
export function material(name: string, inputs: string, more = '', id = 'UsdPreviewSurface'): string {
  return `def Material "${name}" {\ntoken outputs:surface.connect = </${name}/Surface.outputs:surface>\n${shader('Surface', id, inputs)}${more}\n}\n`;
}
