// Finds the quadric that a face's vertices lie on. Cylinders, cones and spheres are quadrics, and most curved faces are
// one of those.
import { cross, distance, dot, length, normalize, scale, sub, vec3, type Vec3 } from '../../math/vector.ts';

const TERMS = 10;
const MOST_SAMPLES = 150;
/** Two rings of points lie on many quadrics. The rough normals choose among them, and count for nothing else. */
const WEIGHT_OF_NORMALS = 1e-7;
/** How far a vertex may be from the quadric, as a share of the face's size. */
const TOLERANCE = 1e-4;
const AXES = [vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1)];

const termsAt = ({ x, y, z }: Vec3): number[] => [x * x, y * y, z * z, x * y, y * z, z * x, x, y, z, 1];

/** The slope of each term along `d`. */
function slopesAt({ x, y, z }: Vec3, d: Vec3): number[] {
  return [
    2 * x * d.x,
    2 * y * d.y,
    2 * z * d.z,
    y * d.x + x * d.y,
    z * d.y + y * d.z,
    x * d.z + z * d.x,
    d.x,
    d.y,
    d.z,
    0,
  ];
}

/**
 * Gauss-Jordan elimination of rows that end with their right-hand side. The matrix is positive definite, so needs no
 * pivoting.
 */
function solve(rows: number[][]): number[] {
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      for (let k = i; k <= TERMS; k++) row[k] -= factor * pivot[k];
    }
  });
  return rows.map((row, i) => row[TERMS] / row[i]);
}

/** Least squares: zero at the points, level across the normals, and with a mean slope of 1 along them. */
function fit(points: readonly Vec3[], normals: readonly Vec3[]): number[] {
  const rows = Array.from({ length: TERMS }, (_, i) =>
    Array.from({ length: TERMS + 1 }, (_, k): number => (k === i ? 1e-14 : 0)),
  );
  const require = (terms: readonly number[], value: number, weight: number): void =>
    rows.forEach((row, i) => {
      for (let k = 0; k < TERMS; k++) row[k] += weight * terms[i] * terms[k];
      row[TERMS] += weight * terms[i] * value;
    });
  const count = Math.min(points.length, MOST_SAMPLES);
  const meanSlopes = Array.from({ length: TERMS }, () => 0);
  for (let sample = 0; sample < count; sample++) {
    const at = Math.floor((sample * points.length) / count);
    require(termsAt(points[at]), 0, 1);
    for (const axis of AXES) require(slopesAt(points[at], cross(normals[at], axis)), 0, WEIGHT_OF_NORMALS);
    slopesAt(points[at], normals[at]).forEach((slope, k) => (meanSlopes[k] += slope / count));
  }
  require(meanSlopes, 1, 1e-3);
  return solve(rows);
}

/** The exact normals, if the points lie on a quadric whose normals are within `angle` of the rough ones. */
export function quadricNormals(points: readonly Vec3[], rough: readonly Vec3[], angle: number): Vec3[] | undefined {
  const size = points.reduce((most, point) => Math.max(most, distance(point, points[0])), 0);
  const local = points.map((point) => scale(sub(point, points[0]), 1 / size));
  const coefficients = fit(local, rough);
  const sum = (terms: readonly number[]): number => terms.reduce((total, term, k) => total + term * coefficients[k], 0);
  const normals: Vec3[] = [];
  for (const [i, point] of local.entries()) {
    const [x, y, z] = AXES.map((axis) => sum(slopesAt(point, axis)));
    const slope = length(vec3(x, y, z));
    // A cone's tip has no normal.
    const normal = slope < 0.02 ? rough[i] : normalize(vec3(x, y, z));
    if (!(
      Math.abs(sum(termsAt(point))) <= TOLERANCE * Math.max(slope, 0.02) && dot(normal, rough[i]) > Math.cos(angle)
    ))
      return undefined;
    normals.push(normal);
  }
  return normals;
}
