// What a clip's tracks set at one time, applied to nodes, materials, lights and cameras.
import { fromColumnMajor } from '../../math/matrix.ts';
import { clamp } from '../../math/scalar.ts';
import { ONE, vec3, vec4, ZERO, type Vec3 } from '../../math/vector.ts';
import type { Material } from '../material.ts';
import type { ModelCamera, PunctualLight } from '../model.ts';
import { sampleCurve } from './curve.ts';
import type { Deformation } from './deform.ts';
import type { AnimatedFactor, Deformer, MotionNode, Track, TrackTarget } from './motion.ts';
import { localPlacement, NO_ROTATION } from './nodes.ts';
import { textureTransform } from './texture-transform.ts';

type Kind = TrackTarget['kind'];
type TargetOf<Of extends Kind> = Extract<TrackTarget, { kind: Of }>;

/** One track's value. */
export interface Setting<Of extends Kind> {
  readonly target: TargetOf<Of>;
  /** The target's numbers, with the track's in place of those that it sets. */
  readonly over: (present: ArrayLike<number>) => Float64Array;
}

/** The settings of one kind of target, by its index. */
export function settingsOf<Of extends Kind>(
  kind: Of,
  tracks: readonly Track[],
  time: number,
): Map<number, Setting<Of>[]> {
  const isOfKind = (track: Track): track is Track & { target: TargetOf<Of> } => track.target.kind === kind;
  const settings = tracks.filter(isOfKind).map((track) => ({
    target: track.target,
    over(present: ArrayLike<number>) {
      const { first = 0, target } = track;
      const numbers = Float64Array.from(present);
      numbers.set(
        sampleCurve(track, time, target.property === 'rotation').subarray(0, Math.max(numbers.length - first, 0)),
        Math.min(first, numbers.length),
      );
      return numbers;
    },
  }));
  const byIndex = new Map<number, Setting<Of>[]>();
  for (const setting of settings)
    byIndex.set(setting.target.index, [...(byIndex.get(setting.target.index) ?? []), setting]);
  return byIndex;
}

function vectorOver({ over }: Pick<Setting<Kind>, 'over'>, { x, y, z }: Vec3, low = -Infinity, high = Infinity): Vec3 {
  const values = over([x, y, z]).map((value) => clamp(value, low, high));
  return vec3(values[0], values[1], values[2]);
}

export function withNodeSetting(node: MotionNode, setting: Setting<'node'>): MotionNode {
  const { property } = setting.target;
  if (property === 'visible') return { ...node, hidden: setting.over([0])[0] === 0 };
  if (property === 'matrix') {
    const { x, y, z, translation } = localPlacement(node);
    return {
      ...node,
      matrix: fromColumnMajor(
        setting.over([x, y, z, translation].flatMap((column) => [column.x, column.y, column.z, 0])),
      ),
    };
  }
  if (property !== 'rotation')
    return {
      ...node,
      matrix: undefined,
      [property]: vectorOver(setting, node[property] ?? (property === 'scale' ? ONE : ZERO)),
    };
  const present = node.rotation ?? NO_ROTATION;
  const [x, y, z, w] = setting.over([present.x, present.y, present.z, present.w]);
  return { ...node, matrix: undefined, rotation: vec4(x, y, z, w) };
}

export function deformationOf({ mesh, targets = [] }: Deformer, settings: readonly Setting<'deformer'>[]): Deformation {
  return settings.reduce<Deformation>((set, { target: { property }, over }) => {
    if (property === 'weights') return { ...set, weights: over(set.weights ?? targets.map(({ weight }) => weight)) };
    const present = set[property] ?? mesh[property];
    return present ? { ...set, [property]: Float32Array.from(over(present)) } : set;
  }, {});
}

/** A cubic curve can overshoot. Factors that are not listed run from 0 to 1. */
const FACTOR_RANGES: Partial<Record<AnimatedFactor, readonly [number, number]>> = {
  emissive: [0, Infinity],
  emissiveStrength: [0, Infinity],
  specularColor: [0, Infinity],
  attenuationDistance: [0, Infinity],
  dispersion: [0, Infinity],
  iridescenceThicknessMin: [0, Infinity],
  iridescenceThicknessMax: [0, Infinity],
  ior: [1, Infinity],
  iridescenceIor: [1, Infinity],
  normalScale: [-Infinity, Infinity],
  clearcoatNormalScale: [-Infinity, Infinity],
  anisotropyRotation: [-Infinity, Infinity],
};

export function withMaterialSetting(material: Material, setting: Setting<'material'>): Material {
  const { property } = setting.target;
  const [low, high] = FACTOR_RANGES[property] ?? [0, 1];
  const present = material[property] ?? 0;
  return {
    ...material,
    [property]:
      typeof present === 'number'
        ? clamp(setting.over([present])[0], low, high)
        : vectorOver(setting, present, low, high),
  };
}

export function withTextureSettings(material: Material, settings: readonly Setting<'texture'>[]): Material {
  const textures = { ...material.textures };
  for (const {
    target: { property: slot, rest },
  } of settings) {
    const numbers = settings
      .filter(({ target }) => target.property === slot)
      .reduce<Float64Array>((present, { over }) => over(present), Float64Array.from(rest));
    textures[slot] &&= { ...textures[slot], transform: textureTransform(numbers) };
  }
  return { ...material, textures };
}

export function withLightSettings(atRest: PunctualLight, settings: readonly Setting<'light'>[]): PunctualLight {
  const light = settings.reduce((before, setting) => {
    const { property } = setting.target;
    return {
      ...before,
      [property]: property === 'color' ? vectorOver(setting, before.color, 0) : Math.max(setting.over([0])[0], 0),
    };
  }, atRest);
  const outerAngle = Math.min(light.outerAngle, 90);
  return { ...light, outerAngle, innerAngle: Math.min(light.innerAngle, outerAngle) };
}

export function withCameraSetting(camera: ModelCamera, { target: { property }, over }: Setting<'camera'>): ModelCamera {
  const size = Math.abs(over([0])[0]);
  return property in camera && size > 0 && (property === 'height' || size < Math.PI)
    ? { ...camera, [property]: size }
    : camera;
}
