// The normals and tangents that lobes are built around: mapped by textures, and kept from aiming light into the
// surface.
import { frameAround, type Frame } from '../../math/frame.ts';
import {
  add,
  addScaled,
  combine,
  cross,
  dot,
  normalize,
  scale,
  vec3,
  type Vec2,
  type Vec3,
} from '../../math/vector.ts';
import type { Surface } from '../scene.ts';
import { reflect } from './fresnel.ts';

/** The cosine by which a mended direction clears the triangle. */
export const CLEARANCE = 0.01;

const squareTo = (normal: Vec3, v: Vec3): Vec3 => normalize(addScaled(v, normal, -dot(v, normal)));

/** `mapped` is in the tangent frame. Without UVs there are no tangents, and the normal stays as it is. */
export function mappedNormal({ normal, tangent, bitangent }: Surface, mapped: Vec3): Vec3 {
  const outward = vec3(mapped.x, mapped.y, Math.max(mapped.z, 1e-3));
  return normalize(combine(squareTo(normal, tangent), squareTo(normal, bitangent), normal, outward));
}

/** Only the part of `lean` that lies in the surface counts. */
export const leaning = (normal: Vec3, lean: Vec3): Vec3 =>
  dot(lean, lean) > 0 ? normalize(addScaled(lean, normal, 1 - dot(lean, normal))) : normal;

/** Scratches spread light across themselves, so that is where the tangent goes. */
export const alongGrain = (surface: Surface, grain: Vec3): Surface =>
  dot(grain, grain) > 0 ? { ...surface, tangent: cross(grain, surface.normal), bitangent: grain } : surface;

/**
 * Near an outline, a smooth or mapped normal can mirror the view into its own triangle, which would show as a black
 * rim. This turns it just far enough for the reflection to clear (Keller et al. 2017).
 */
export function reflectingNormal(normal: Vec3, geometricNormal: Vec3, wo: Vec3): Vec3 {
  const cosine = dot(wo, normal);
  const mirrored = reflect(wo, normal, cosine);
  const shortfall = Math.min(0.9 * dot(wo, geometricNormal), CLEARANCE) - dot(mirrored, geometricNormal);
  if (shortfall <= 0 && cosine >= 0) return normal;
  const halfway = add(wo, normalize(addScaled(mirrored, geometricNormal, Math.max(shortfall, 0))));
  // The nudge settles a view so flat that it and its reflection cancel.
  return normalize(addScaled(halfway, geometricNormal, 1e-5));
}

/** A frame around `normal` whose tangent runs along the brushing. A mesh without UVs is brushed around the vertical. */
export function brushedFrame(surface: Surface, normal: Vec3, direction: Vec2): Frame {
  const hasTangents = dot(surface.tangent, surface.tangent) > 0;
  const u = squareTo(normal, hasTangents ? surface.tangent : vec3(normal.z, 0, -normal.x));
  const v = hasTangents ? squareTo(normal, surface.bitangent) : cross(normal, u);
  const across = cross(normal, addScaled(scale(u, direction.x), v, direction.y));
  if (dot(across, across) < 1e-6) return frameAround(normal);
  const bitangent = normalize(across);
  return { tangent: cross(bitangent, normal), bitangent, normal };
}
