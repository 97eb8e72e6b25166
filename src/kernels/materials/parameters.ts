// A material's parameters at one point: its factors times its textures and the vertex colour.
import { read } from '../../math/records.ts';
import { lerp, square } from '../../math/scalar.ts';
import { addScaled, mul, negate, ONE, scale, vec2, vec3, xyz, ZERO, type Vec2, type Vec3 } from '../../math/vector.ts';
import { features } from '../features.ts';
import type { SceneBuffers, Surface } from '../scene.ts';
import { PROJECTION, TEXTURE, type TextureRecord } from '../textures/layout.ts';
import { fromImage } from '../textures/orientation.ts';
import { textureAt } from '../textures/projection.ts';
import { applyDecals, applyPattern } from './dressed.ts';
import { headOnReflectance } from './fresnel.ts';
import { MATERIAL, TEXTURE_ROLE } from './layout.ts';
import { UNTILTED, type Parameters, type Writable } from './parameter-record.ts';

/** What a path brings to a surface, besides its direction. */
export interface Setting {
  /** 0, 1 or 2: the colour that a dispersive surface bends light for. */
  readonly channel: number;
  /** The index of refraction of what lies outside the material. */
  readonly surround: number;
  /** Glass with an alpha below this counts as smooth. */
  readonly smoothAlpha: number;
}

export const IN_AIR: Setting = { channel: 1, surround: 1, smoothAlpha: 0 };

const decodeDirection = (texel: Vec3): Vec2 => vec2(2 * texel.x - 1, 2 * texel.y - 1);

/** Turns by the angle of the unit vector `turn`. */
const turned = ({ x, y }: Vec2, turn: Vec2): Vec2 => vec2(turn.x * x - turn.y * y, turn.y * x + turn.x * y);

/** The maps whose red and green are a direction. */
function applyDirection(p: Writable<Parameters>, surface: Surface, texture: TextureRecord, texel: Vec3): void {
  const isBrushing = features.anisotropyTexture && texture.role === TEXTURE_ROLE.anisotropy;
  const stored = decodeDirection(texel);
  const { x, y } = fromImage(surface, texture, isBrushing ? turned(stored, p.anisotropyDirection) : stored);
  if (isBrushing) {
    p.anisotropyDirection = vec2(x, y);
    p.anisotropy = p.anisotropy * texel.z;
  }
  if (features.normalTexture && texture.role === TEXTURE_ROLE.normal) {
    p.mappedNormal = vec3(x * p.normalScale, y * p.normalScale, 2 * texel.z - 1);
  }
  if (features.clearcoatNormalTexture && texture.role === TEXTURE_ROLE.clearcoatNormal) {
    p.mappedCoatNormal = vec3(x * p.clearcoatNormalScale, y * p.clearcoatNormalScale, 2 * texel.z - 1);
  }
}

const holdsDirections = ({ role }: TextureRecord): boolean =>
  role === TEXTURE_ROLE.normal || role === TEXTURE_ROLE.clearcoatNormal || role === TEXTURE_ROLE.anisotropy;

function applyProjectedDirection(p: Writable<Parameters>, { role }: TextureRecord, direction: Vec3): void {
  if (features.normalTexture && role === TEXTURE_ROLE.normal) p.lean = addScaled(p.lean, direction, p.normalScale);
  if (features.clearcoatNormalTexture && role === TEXTURE_ROLE.clearcoatNormal)
    p.coatLean = scale(direction, p.clearcoatNormalScale);
  if (features.anisotropyTexture && role === TEXTURE_ROLE.anisotropy) p.grain = direction;
}

function applyToBase(p: Writable<Parameters>, role: number, texel: Vec3): void {
  if (features.baseColorTexture && role === TEXTURE_ROLE.baseColor) p.baseColor = mul(p.baseColor, texel);
  if (features.metallicRoughnessTexture && role === TEXTURE_ROLE.metallicRoughness) {
    p.roughness = p.roughness * texel.y;
    p.metallic = p.metallic * texel.z;
  }
  if (features.metallicTexture && role === TEXTURE_ROLE.metallic) p.metallic = p.metallic * texel.z;
  if (features.specularTexture && role === TEXTURE_ROLE.specular) p.specular = p.specular * texel.x;
  if (features.specularColorTexture && role === TEXTURE_ROLE.specularColor) p.reflectance = mul(p.reflectance, texel);
  if (features.transmissionTexture && role === TEXTURE_ROLE.transmission) p.transmission = p.transmission * texel.x;
  if (features.diffuseTransmissionTexture && role === TEXTURE_ROLE.diffuseTransmission)
    p.diffuseTransmission = p.diffuseTransmission * texel.x;
  if (features.diffuseTransmissionColorTexture && role === TEXTURE_ROLE.diffuseTransmissionColor) {
    p.diffuseTransmissionColor = mul(p.diffuseTransmissionColor, texel);
  }
  if (features.scatterColorTexture && role === TEXTURE_ROLE.scatterColor) p.mediumTint = texel;
}

function applyToLayers(p: Writable<Parameters>, role: number, texel: Vec3): void {
  if (features.clearcoatTexture && role === TEXTURE_ROLE.clearcoat) p.clearcoat = p.clearcoat * texel.x;
  if (features.clearcoatRoughnessTexture && role === TEXTURE_ROLE.clearcoatRoughness)
    p.clearcoatRoughness = p.clearcoatRoughness * texel.y;
  if (features.sheenColorTexture && role === TEXTURE_ROLE.sheenColor) p.sheenColor = mul(p.sheenColor, texel);
  if (features.sheenRoughnessTexture && role === TEXTURE_ROLE.sheenRoughness)
    p.sheenRoughness = p.sheenRoughness * texel.x;
  if (features.iridescenceTexture && role === TEXTURE_ROLE.iridescence) p.iridescence = p.iridescence * texel.x;
  if (features.iridescenceThicknessTexture && role === TEXTURE_ROLE.iridescenceThickness) {
    p.iridescenceThicknessMax = lerp(p.iridescenceThicknessMin, p.iridescenceThicknessMax, texel.y);
  }
}

export function parametersAt(
  scene: SceneBuffers,
  surface: Surface,
  { surround, smoothAlpha }: Setting = IN_AIR,
): Parameters {
  const { material } = surface;
  const coordinates = { ...surface.coordinates, normal: surface.normal };
  const parameters = {
    ...read(MATERIAL, scene.tables, material),
    mappedNormal: UNTILTED,
    mappedCoatNormal: UNTILTED,
    lean: ZERO,
    coatLean: ZERO,
    grain: ZERO,
    mediumTint: ONE,
  };
  if (features.media && surround !== 1) {
    parameters.ior = parameters.ior / surround;
    parameters.iorSpread = parameters.iorSpread / surround;
    parameters.reflectance = scale(parameters.specularColor, headOnReflectance(parameters.ior));
  }
  if (features.patterns && parameters.pattern > 0) applyPattern(parameters, scene, coordinates);
  if (features.vertexColors) parameters.baseColor = mul(parameters.baseColor, xyz(coordinates.color));
  if (features.textures) {
    // One loop serves every role, so the lookup is compiled once.
    for (let index = 0; index < parameters.textureCount; index++) {
      const texture = read(TEXTURE, scene.tables, material + MATERIAL.slots + index * TEXTURE.slots);
      const texel = textureAt(scene, texture, coordinates, holdsDirections(texture));
      applyToBase(parameters, texture.role, texel);
      applyToLayers(parameters, texture.role, texel);
      if (features.projections && texture.projection !== PROJECTION.uv)
        applyProjectedDirection(parameters, texture, texel);
      else applyDirection(parameters, surface, texture, texel);
    }
  }
  if (features.decals && coordinates.dressing > 0) {
    // From within glass, what shows is the back of a label on its outside.
    const isWithin = features.transmission && parameters.transmission > 0 && !surface.front;
    applyDecals(parameters, scene, isWithin ? { ...coordinates, normal: negate(surface.normal) } : coordinates);
  }
  if (features.transmission && parameters.transmission > 0 && square(parameters.roughness) < smoothAlpha)
    parameters.roughness = 0;
  return parameters;
}
