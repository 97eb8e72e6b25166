// A scene as flat buffers, ready to upload.
import type { Feature } from '../kernels/features.ts';
import type { SceneBuffers } from '../kernels/scene.ts';
import type { Bounds } from '../math/bounds.ts';
import type { Vec3 } from '../math/vector.ts';
import type { MatteKind } from '../scene/passes.ts';
import type { Caster } from './glass/casters.ts';
import type { PackedGroup } from './lights/groups.ts';

/** What a run of consecutive instances shows. */
export interface InstanceOwner {
  readonly objectId: string;
  /** The index of the model's part; 0 for a shape. */
  readonly part: number;
  /** Which of the part's copies these instances are, unless they are all. */
  readonly shown?: readonly number[];
  readonly materialName: string;
  /** Whether it is a light with a size, and no part. Its material has its name. */
  readonly lamp?: boolean;
  readonly firstInstance: number;
  readonly count: number;
}

export interface MatteNames {
  readonly names: readonly string[];
  /** Indices into `names`. */
  readonly ofInstance: Uint32Array;
}

export interface SceneSummary {
  readonly features: readonly Feature[];
  /** The world point that packed coordinates are measured from, so that a far-away scene keeps its precision. */
  readonly origin: Vec3;
  /** Of the visible objects, in the world, without the floor. */
  readonly bounds: Bounds;
  /** Empty unless the scene has caustics. */
  readonly casters: readonly Caster[];
  /** The same with glossy metal, which gets photons only in a room. Empty if there is no such metal. */
  readonly roomCasters: readonly Caster[];
  /** About the width of the finest detail in their caustics. */
  readonly causticBlur: number;
  /** The radiance of the brightest light that makes them. */
  readonly brightestSharpLight: number;
  /** The floor has no owner. */
  readonly owners: readonly InstanceOwner[];
  /** By number. The environment's comes first, and has no lights if there is none. */
  readonly lightGroups: readonly PackedGroup[];
  /** Only if the document asks for masks. */
  readonly mattes?: Readonly<Record<MatteKind, MatteNames>>;
  /** With instances expanded. */
  readonly triangles: number;
  readonly warnings: readonly string[];
  /** How many mesh BVHs the packer has built in its life. */
  readonly meshBuilds: number;
}

export interface PackedScene extends SceneSummary {
  readonly buffers: SceneBuffers;
}

/** Holds only the buffers that changed since the last update. The receiver owns them, so they may be transferred. */
export interface SceneUpdate extends SceneSummary {
  readonly buffers: Partial<SceneBuffers>;
}

export function applyUpdate(previous: PackedScene | undefined, update: SceneUpdate): PackedScene {
  const { geometry, vertices, texels, environment, tables, lookup } = { ...previous?.buffers, ...update.buffers };
  if (!geometry || !vertices || !texels || !environment || !tables || !lookup)
    throw new Error('The first update of a scene must be complete.');
  return { ...update, buffers: { geometry, vertices, texels, environment, tables, lookup } };
}
