// Directions and solid angles of a panorama's texels: u = atan2(z, x) / 2π + ½, and the top row is +Y.
import { radians } from '../../math/scalar.ts';
import { vec3, type Vec3 } from '../../math/vector.ts';
import type { Panorama } from '../model.ts';

/** Angles are in degrees; azimuth runs from +X towards +Z. */
export function directionAt(azimuth: number, elevation: number): Vec3 {
  const level = Math.cos(radians(elevation));
  return vec3(level * Math.cos(radians(azimuth)), Math.sin(radians(elevation)), level * Math.sin(radians(azimuth)));
}

/** Makes a panorama twice as wide as tall from the radiance at each texel's centre. */
export function paintPanorama(
  height: number,
  radianceAt: (direction: Vec3, row: number, column: number) => Vec3,
): Panorama {
  const width = 2 * height;
  const data = new Float32Array(3 * width * height);
  const compass = Array.from({ length: width }, (_, column) => directionAt(azimuthOfColumn(column, width), 0));
  for (let row = 0, at = 0; row < height; row++) {
    const { x: level, y } = directionAt(0, elevationOfRow(row, height));
    for (let column = 0; column < width; column++) {
      const radiance = radianceAt(vec3(level * compass[column].x, y, level * compass[column].z), row, column);
      data[at++] = radiance.x;
      data[at++] = radiance.y;
      data[at++] = radiance.z;
    }
  }
  return { width, height, data };
}

export const azimuthOfColumn = (column: number, width: number): number => (360 * (column + 0.5)) / width - 180;
export const elevationOfRow = (row: number, height: number): number => 90 - (180 * (row + 0.5)) / height;

/**
 * The solid angle that a texel lights once it is filtered bilinearly. The rows at the poles also cover the caps beyond
 * their centres.
 */
export function texelSolidAngle(row: number, height: number): number {
  const atPole = row === 0 || row === height - 1;
  return (Math.PI / height) ** 2 * Math.cos(radians(elevationOfRow(row, height))) * (atPole ? 13 / 12 : 1);
}
