// FBX cameras and lights.
import type { Affine } from '../../math/matrix.ts';
import { clamp, radians } from '../../math/scalar.ts';
import { max, ONE, splat, vec2, vec3, ZERO } from '../../math/vector.ts';
import type { Lens } from '../../scene/model.ts';
import { blenderIntensity, IRRADIANCE_OF_WHITE, type SourceLight } from '../source/light.ts';
import type { FbxDocument, FbxObject } from './objects.ts';
import { metresPerUnit, type Moment } from './transforms.ts';

/** Ours look along -Z. FBX's cameras look along +X, and its lights shine along -Y. */
export const CAMERA_AXES: Affine = { x: vec3(0, 0, 1), y: vec3(0, 1, 0), z: vec3(-1, 0, 0), translation: ZERO };
export const LIGHT_AXES: Affine = { x: vec3(1, 0, 0), y: vec3(0, 0, -1), z: vec3(0, 1, 0), translation: ZERO };

const MILLIMETRES_PER_INCH = 25.4;
/** The units that an orthographic camera spans at a zoom of 1. */
const ORTHOGRAPHIC_SPAN = 30;
const APERTURE_MODE = { both: 0, horizontal: 1, vertical: 2 };
const GATE_FIT = { horizontal: 2, fill: 3, overscan: 4 };
const LIGHT_TYPES = ['point', 'directional', 'spot'] as const;
const [AREA_LIGHT, SPHERE] = [3, 1];

export function lensOf(camera: FbxObject, { creator, settings }: FbxDocument, moment: Moment): Lens {
  const [filmWidth, filmHeight] = [camera.number('FilmWidth', 0.816), camera.number('FilmHeight', 0.612)];
  const picture =
    camera.number('AspectWidth', camera.number('AspectW', 0)) /
    camera.number('AspectHeight', camera.number('AspectH', 0));
  const aspect =
    camera.number('AspectRatioMode', 0) !== 0 && picture > 0 && picture < Infinity ? picture : filmWidth / filmHeight;
  if (camera.number('CameraProjectionType', 0) === 1) {
    const span =
      moment.number(camera, 'OrthoZoom', 1) *
      (/blender/i.test(creator) ? 1 : ORTHOGRAPHIC_SPAN * metresPerUnit(settings));
    return { projection: 'orthographic', height: span / Math.max(aspect, 1), aspect };
  }

  const shift = vec2(camera.number('FilmOffsetX', 0) / filmWidth, camera.number('FilmOffsetY', 0) / filmHeight);
  // The tangent of half the vertical angle.
  const slopeOf = (name: string): number => Math.tan(radians(moment.number(camera, name, 40)) / 2);
  const slopeOfFilm = (): number => {
    const perInch = MILLIMETRES_PER_INCH / 2 / moment.number(camera, 'FocalLength', 35);
    const [byHeight, byWidth] = [filmHeight * perInch, (filmWidth * perInch) / aspect];
    const fit = camera.number('GateFit', 0);
    if (fit === GATE_FIT.fill) return Math.min(byHeight, byWidth);
    return fit === GATE_FIT.horizontal ? byWidth : fit === GATE_FIT.overscan ? Math.max(byHeight, byWidth) : byHeight;
  };
  const slopes = {
    [APERTURE_MODE.both]: () => slopeOf('FieldOfViewY'),
    [APERTURE_MODE.horizontal]: () => slopeOf('FieldOfView') / aspect,
    [APERTURE_MODE.vertical]: () => slopeOf('FieldOfView'),
  };
  return {
    projection: 'perspective',
    yfov: 2 * Math.atan((slopes[camera.number('ApertureMode', APERTURE_MODE.vertical)] ?? slopeOfFilm)()),
    aspect,
    ...((shift.x || shift.y) && { shift }),
  };
}

export function lightOf(source: FbxObject, { creator, settings }: FbxDocument, moment: Moment): SourceLight {
  const kind = source.number('LightType', 0);
  const type = kind === AREA_LIGHT ? 'spot' : (LIGHT_TYPES[kind] ?? 'point');
  const strength = moment.number(source, 'Intensity', 100) / 100;
  // The file's angles span the whole cone. An area light fades towards its own plane.
  const outerAngle =
    kind === AREA_LIGHT ? 90 : clamp(moment.number(source, 'OuterAngle', source.number('Cone angle', 45)) / 2, 0.5, 90);
  const innerAngle =
    kind === AREA_LIGHT
      ? 0
      : clamp(moment.number(source, 'InnerAngle', source.number('HotSpot', 0)) / 2, 0, outerAngle);
  const light = { type, color: max(moment.vector(source, 'Color', ONE), ZERO), innerAngle, outerAngle };
  // The file has no size but its model's scale. Maya's lights are 2 units across.
  const size = splat(/blender/i.test(creator) ? 1 : 2);
  const shape =
    kind === AREA_LIGHT
      ? { kind: source.number('AreaLightShape', 0) === SPHERE ? ('sphere' as const) : ('rectangle' as const), size }
      : undefined;
  // Blender's lights have been physical since 2.80.
  if (/blender/i.test(creator) && !/\b2\.[4-7]\d\b/.test(creator)) {
    return {
      shape,
      light: { ...light, intensity: blenderIntensity(type, kind === AREA_LIGHT ? 4 * strength : strength) },
    };
  }
  const power = /blender/i.test(creator) ? 0 : clamp(source.number('DecayType', 0), 0, 3);
  const start = Math.max(source.number('DecayStart', 0), 1) * metresPerUnit(settings);
  return {
    shape,
    light: { ...light, intensity: IRRADIANCE_OF_WHITE * strength },
    falloff: (metres) => Math.min(start / metres, 1) ** power,
  };
}
