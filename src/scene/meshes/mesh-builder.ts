// Collects smooth patches and flat facets into one indexed mesh.
import { cross, dot, normalize, sub, vec2, type Vec2, type Vec3 } from '../../math/vector.ts';
import type { Mesh } from '../model.ts';

export interface Vertex {
  readonly position: Vec3;
  readonly normal: Vec3;
  readonly uv: Vec2;
}

export class MeshBuilder {
  private readonly vertices: Vertex[] = [];
  private readonly indices: number[] = [];

  /**
   * Seen from the front, columns run to the right and rows run down. Where the patch closes on itself, positions must
   * match exactly.
   */
  patch(columns: number, rows: number, vertexAt: (column: number, row: number) => Vertex): this {
    const first = this.vertices.length;
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) this.vertices.push(vertexAt(column, row));
    }
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const topLeft = first + row * (columns + 1) + column;
        const bottomLeft = topLeft + columns + 1;
        this.triangle(topLeft, bottomLeft, bottomLeft + 1);
        this.triangle(topLeft, bottomLeft + 1, topLeft + 1);
      }
    }
    return this;
  }

  /**
   * A flat convex polygon of a convex solid around the origin, in either winding. Its UVs are those of a view from
   * above.
   */
  facet(corners: readonly Vec3[]): this {
    const normal = normalize(cross(sub(corners[1], corners[0]), sub(corners[2], corners[0])));
    if (dot(normal, corners[0]) < 0) return this.facet(corners.toReversed());
    const first = this.vertices.length;
    for (const position of corners)
      this.vertices.push({ position, normal, uv: vec2(position.x + 0.5, position.z + 0.5) });
    for (let corner = 2; corner < corners.length; corner++) this.triangle(first, first + corner - 1, first + corner);
    return this;
  }

  build(): Mesh {
    const positions = new Float32Array(3 * this.vertices.length);
    const normals = new Float32Array(3 * this.vertices.length);
    const uv0 = new Float32Array(2 * this.vertices.length);
    this.vertices.forEach(({ position, normal, uv }, index) => {
      positions.set([position.x, position.y, position.z], 3 * index);
      normals.set([normal.x, normal.y, normal.z], 3 * index);
      uv0.set([uv.x, uv.y], 2 * index);
    });
    return { positions, normals, uv0, indices: Uint32Array.from(this.indices) };
  }

  /** Leaves out the triangles that collapse where a patch meets a pole. */
  private triangle(a: number, b: number, c: number): void {
    if (!this.coincide(a, b) && !this.coincide(b, c) && !this.coincide(c, a)) this.indices.push(a, b, c);
  }

  private coincide(a: number, b: number): boolean {
    const p = this.vertices[a].position;
    const q = this.vertices[b].position;
    return p.x === q.x && p.y === q.y && p.z === q.z;
  }
}
