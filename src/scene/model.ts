// What every file format is read into: plain data, in the file's own axes and units.
import type { Camera } from '../camera/camera.ts';
import type { Affine } from '../math/matrix.ts';
import type { Vec2, Vec3 } from '../math/vector.ts';
import type { LightProfile } from './lighting/light-profile.ts';
import type { Material } from './material.ts';
import type { Mesh } from './meshes/mesh.ts';
import type { Motion, Mount } from './motion/motion.ts';

export type { Mesh };

/** The file's hierarchy, as far as names go: `paths.ts` makes paths of it. A node comes after its parent. */
export interface NodeTree {
  /** Empty where the file gives none. */
  readonly names: readonly string[];
  /** -1 for a node at the top. */
  readonly parents: ArrayLike<number>;
}

/** One mesh with one material, placed once or many times. */
export interface Part {
  readonly name: string;
  /** Parts that show one mesh share this object, so it is stored once. */
  readonly mesh: Mesh;
  /** An index into the model's materials. */
  readonly material: number;
  /** In a model that has variants: its material in each. */
  readonly variants?: readonly number[];
  readonly placements: readonly Affine[];
  /** For a part that clips can move: one for each copy, even those that are hidden at rest and so have no placement. */
  readonly mounts?: readonly Mount[];
  /** While some copies are hidden: which one each placement shows. */
  readonly shown?: readonly number[];
  /** For each copy, its node in the model's tree. */
  readonly nodes?: ArrayLike<number>;
  /** For a part that clips can deform: an index into the motion's deformers. `mesh` is what that gives at rest. */
  readonly deformer?: number;
}

/** A light with no size. It sits at the origin and shines along -Z. */
export interface PunctualLight {
  readonly type: 'point' | 'spot' | 'directional';
  readonly color: Vec3;
  readonly intensity: number;
  /** A spot's half angles in degrees: full strength inside the first, dark outside the second. */
  readonly innerAngle: number;
  readonly outerAngle: number;
}

/**
 * A rectangle or disc faces -Z, and a cylinder lies along X. `size` is the box around it. The light's intensity is
 * then that straight ahead of a flat shape, and the mean over all directions for the others.
 */
export interface LightShape {
  readonly kind: 'rectangle' | 'disc' | 'sphere' | 'cylinder';
  readonly size: Vec3;
}

/** The surroundings that a file lights itself with: one colour, or a panorama's file, turned as an environment is. */
export type Dome =
  | { readonly color: Vec3 }
  | {
      readonly name: string;
      readonly hash: string;
      readonly bytes: Uint8Array;
      readonly rotation: number;
      readonly strength: number;
    };

/** Where a building stands, in degrees north and east, and where north lies, in degrees from -Z towards +X. */
export interface GeoLocation {
  readonly latitude: number;
  readonly longitude: number;
  readonly north: number;
}

export interface ModelLight {
  readonly name: string;
  /** In the model's tree. */
  readonly node?: number;
  readonly light: PunctualLight;
  /** A light has at most one of these two. */
  readonly shape?: LightShape;
  readonly profile?: LightProfile;
  readonly placement: Affine;
  readonly mount?: Mount;
  /** For a light that is hidden at rest, and so has no intensity: what it is when a clip shows it. */
  readonly whenShown?: PunctualLight;
}

/**
 * Looks along -Z with +Y up. `yfov` is in radians; `height` is the whole view's. `aspect` is its width / height, and
 * `near` the distance to its near plane.
 */
export type Lens = Partial<Pick<Camera, 'aspect' | 'near' | 'aperture' | 'focusDistance'>> & {
  /** Of the film, as shares of its width and height. Positive looks right and up. */
  readonly shift?: Vec2;
} & (
    | { readonly projection: 'perspective'; readonly yfov: number }
    | { readonly projection: 'orthographic'; readonly height: number }
  );

export type ModelCamera = Lens & { readonly placement: Affine; readonly mount?: Mount };

export interface Model {
  readonly parts: readonly Part[];
  readonly materials: readonly Material[];
  readonly lights: readonly ModelLight[];
  readonly cameras: readonly ModelCamera[];
  readonly tree?: NodeTree;
  readonly dome?: Dome;
  /** Whether the format says that it is a whole building, which is first seen from outside. */
  readonly isBuilding?: boolean;
  readonly location?: GeoLocation;
  /** The names of other sets of materials for the same parts. No two are alike. */
  readonly variants?: readonly string[];
  /** Absent if the file has no clips. */
  readonly motion?: Motion;
  /** The axis that the format usually has pointing up. */
  readonly upAxis: 'y' | 'z';
  /** Absent if the file states no unit. */
  readonly metersPerUnit?: number;
  /** Set where the triangles were made from exact surfaces, so that they can be made finer or coarser. */
  readonly isMeshed?: boolean;
  readonly warnings: readonly string[];
  /** Side files that the model names but that were not given with it. */
  readonly missingFiles: readonly string[];
}

/** An equirectangular map of linear RGB radiance. The top row comes first and is +Y. */
export interface Panorama {
  readonly width: number;
  readonly height: number;
  readonly data: Float32Array;
}
