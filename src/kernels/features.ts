/**
 * What a scene may use. Code under `if (features.x)` is folded away before compiling when the scene does not use x.
 * Called directly, kernels run with every feature on, so a flag may only skip work that would have changed nothing.
 */
export const features = {
  // Set by the back end, not by the scene
  deviceSearch: true,

  // Set for a view of a room
  guiding: true,

  // Geometry and camera
  smoothNormals: true,
  vertexColors: true,
  tangents: true,
  secondUvSet: true,
  shadowCatcher: true,
  floorReflection: true,
  backplate: true,
  singleSided: true,
  sections: true,
  shells: true,
  partlySeen: true,

  // Lights
  environment: true,
  largeEnvironment: true,
  ground: true,
  areaLights: true,
  punctualLights: true,
  lightProfiles: true,
  directionalLights: true,

  // Glass and what lies between surfaces
  media: true,
  nestedMedia: true,
  scattering: true,
  fog: true,
  caustics: true,

  // Materials
  alpha: true,
  unlit: true,
  specular: true,
  transmission: true,
  diffuseTransmission: true,
  absorption: true,
  dispersion: true,
  clearcoat: true,
  sheen: true,
  iridescence: true,
  anisotropy: true,

  // What a bare model is dressed with
  patterns: true,
  cellPatterns: true,
  flatPatterns: true,
  projections: true,
  decals: true,
  roundedEdges: true,

  // Textures: any at all, then slot by slot
  textures: true,
  baseColorTexture: true,
  metallicRoughnessTexture: true,
  metallicTexture: true,
  opacityTexture: true,
  normalTexture: true,
  emissiveTexture: true,
  specularTexture: true,
  specularColorTexture: true,
  transmissionTexture: true,
  clearcoatTexture: true,
  clearcoatRoughnessTexture: true,
  clearcoatNormalTexture: true,
  sheenColorTexture: true,
  sheenRoughnessTexture: true,
  iridescenceTexture: true,
  iridescenceThicknessTexture: true,
  anisotropyTexture: true,
  diffuseTransmissionTexture: true,
  diffuseTransmissionColorTexture: true,
  scatterColorTexture: true,
};

export type Feature = keyof typeof features;
