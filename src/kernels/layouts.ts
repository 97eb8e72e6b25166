// The records of geometry and lights in the scene's buffers. An address is a slot; NONE marks one that is absent.
import { layout } from '../math/records.ts';

export const NONE = -1;

/** At slot 0 of `tables`. */
export const SCENE_HEADER = layout({
  instanceTree: 'float',
  instances: 'float',
  /** In `lookup`. */
  samplerPoints: 'float',
  samplerKeys: 'float',

  lightTree: 'float',
  /** The local lights, in the order of the tree's leaves. */
  localLights: 'float',
  /** Floats: for each run of each emissive instance, its index in `localLights`, or NONE. */
  lightIndices: 'float',
  /** How many neighbouring triangles share one light. */
  trianglesPerLight: 'float',

  directionalLights: 'float',
  directionalCount: 'float',
  /** About the irradiance from the environment and directional lights, and the environment's part of it. */
  distantImportance: 'float',
  environmentShare: 'float',

  /** 0 when there is no environment. */
  environmentWidth: 'float',
  environmentHeight: 'float',
  environmentLevels: 'float',
  environmentStrength: 'float',
  /** In whole turns. */
  environmentRotation: 'float',

  sections: 'float',
  sectionCount: 'float',
  /** Smallest first. */
  media: 'float',

  /** Of the light that fog takes out of a ray, the part that it scatters; and how much it takes per unit length. */
  fogAlbedo: 'vec3',
  fogDensity: 'float',
  fogAnisotropy: 'float',
  fogBottom: 'float',
  fogTop: 'float',
  /** What the environment has above this luminance is sharp light, which photons carry. */
  sharpRadiance: 'float',

  /** See `lights/ground.ts`. The radius is 0 when the panorama is not projected. */
  groundCenter: 'vec3',
  groundHeight: 'float',
  groundRadius: 'float',
  /** The floor's tint for each unit of the panorama's radiance, and the tint that makes it white. */
  groundPerRadiance: 'vec3',
  groundWhite: 'vec3',
  /** A texture whose image is in `tables` too, or NONE. */
  backplate: 'float',

  /** See `path/shadow-floor.ts`. */
  floorShadow: 'float',
  floorFade: 'float',
  floorReflection: 'float',
  floorBlur: 'float',
});

/** Addresses in a BVH count from its root. */
export const BVH_NODE = layout({
  min: 'vec3',
  /** The first of two to four children, which are neighbours; in a leaf, the index of its first item. */
  first: 'float',
  max: 'vec3',
  /** How many items a leaf has; in an inner node, minus the number of its children. */
  count: 'float',
});

/**
 * Each node has eight links, one for each octant of ray directions. A link is the node to go on with when this one is
 * done, counted in nodes and times four, plus the number of this node's nearest child. Links lie before the root, as
 * far as their node lies after it, so that a walk which has a stack keeps them out of its cache.
 */
export const BVH_LINK_SLOTS = 2;
export const BVH_MOST_CHILDREN = 4;
export const linksOfNode = (root: number, node: number): number => root - BVH_LINK_SLOTS - node;

/** What comes after the last node. */
export const BVH_END = -BVH_NODE.slots;

/** Three corners, each with its index into the vertex attributes. */
export const TRIANGLE = layout({ a: 'vec3', indexA: 'float', b: 'vec3', indexB: 'float', c: 'vec3', indexC: 'float' });

export const VERTEX_NORMAL = layout({ normal: 'vec3' });
export const VERTEX_UVS = layout({ uv0: 'vec2', uv1: 'vec2' });
export const VERTEX_TANGENT = layout({ tangent: 'vec3', handedness: 'float' });
export const VERTEX_COLOR = layout({ color: 'vec4' });

export const INSTANCE = layout({
  /** The columns of the transform from the world to the mesh. */
  inverseX: 'vec3',
  /** In `geometry`: the mesh's BVH and its triangles. */
  tree: 'float',
  inverseY: 'vec3',
  triangles: 'float',
  inverseZ: 'vec3',
  /** 1 if every point of it stops a shadow ray. */
  opaque: 'float',
  /** Where the mesh's origin is in the world. */
  position: 'vec3',
  /** How far its hits are pushed back, relative to their distance: see `Place`. */
  depthBias: 'float',

  /** The columns of the transform from the mesh to the world. */
  axisX: 'vec3',
  doubleSided: 'float',
  axisY: 'vec3',
  /** Its first entry in `lightIndices`, or NONE. */
  firstLight: 'float',
  axisZ: 'vec3',
  shadowCatcher: 'float',

  /** In `vertices`, or NONE. */
  normals: 'float',
  uvs: 'float',
  tangents: 'float',
  colors: 'float',

  /** See `section-layouts.ts`. */
  section: 'float',
  material: 'float',
  /** One of `SEEN_BY`. */
  seenBy: 'float',
  /** The index of the medium that it bounds, or NONE. */
  medium: 'float',

  /** 1 if its faces have that medium in front of them. */
  insideOut: 'float',
  /** One of `FOCUSES`: whether it is glass or metal that photons are aimed at. */
  focuses: 'float',
  /** 1 if the light that it gives is sharp. */
  sharpness: 'float',
  /** The address of its `DRESSING`, or 0 for none. */
  dressing: 'float',
});

export const FOCUSES = { never: 0, always: 1, inRoom: 2 };
export const SEEN_BY = { all: 0, shell: 1, cameraOnly: 2, allButCamera: 3 };

/**
 * A `depthBias` is up to twenty of these steps, each a dozen roundings. The back of a single-sided face comes after all
 * else.
 */
export const BIAS_STEP = 1.5e-6;
export const BACK_FACE_BIAS = 20 * BIAS_STEP;

/** The inside of a solid. */
export const MEDIUM = layout({
  /** Light lost to absorption and scattering, per unit length. */
  extinction: 'vec3',
  ior: 'float',
  /** What a deep body of it looks like. Black if it does not scatter. */
  color: 'vec3',
  anisotropy: 'float',
  /** How far red's index of refraction lies below green's, and blue's above. */
  iorSpread: 'float',
  /** 1 if its skin is clear, so that a light can be aimed at from within. */
  letsLightIn: 'float',
});

/** A node of the light tree: some lights, seen from afar as one. */
export const LIGHT_CLUSTER = layout({
  center: 'vec3',
  radius: 'float',
  /** The way they face. It is shorter the more they disagree. */
  axis: 'vec3',
  intensity: 'float',
  /** The part of the intensity that shines both ways along the axis. */
  twoSided: 'float',
  /** The first of two neighbouring children, or NONE in a leaf. */
  children: 'float',
  /** The index of its first light. */
  firstLight: 'float',
});

/** A run of emissive triangles; or, when `count` is 0, a point or spot light. */
export const LOCAL_LIGHT = layout({
  instance: 'float',
  firstTriangle: 'float',
  count: 'float',
  /** A spot's strength is (cos angle * coneScale + coneOffset)^2, within [0, 1]. */
  coneScale: 'float',
  position: 'vec3',
  coneOffset: 'float',
  direction: 'vec3',
  intensity: 'vec3',
  /** The address of its measured beam, or NONE. */
  profile: 'float',
  /** For a point or spot. Triangles have their material's. */
  group: 'float',
});

/** `share` is the chance of this light among the directional ones. */
export const DIRECTIONAL_LIGHT = layout({ toLight: 'vec3', share: 'float', irradiance: 'vec3', group: 'float' });

/** `environment` starts with these, top row first. `chance` is that of the quadtree after them picking one. */
export const ENVIRONMENT_TEXEL = layout({ radiance: 'vec3', chance: 'float' });
