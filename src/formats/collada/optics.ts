// Collada's cameras and lights. Both face along -Z, as ours do.
import { clamp, radians } from '../../math/scalar.ts';
import { max, maxComponent, ONE, scale, vec2, vec3, ZERO } from '../../math/vector.ts';
import type { Lens, PunctualLight } from '../../scene/model.ts';
import { blenderIntensity, IRRADIANCE_OF_WHITE, type SourceLight } from '../source/light.ts';
import { vectorAt, type Moment } from './transforms.ts';
import { isFromRecentBlender, type XmlElement } from './xml.ts';

const LIGHT_TYPES = ['point', 'spot', 'directional'] as const;
/** Blender writes an area light as a point, and says more beside it. Of its shapes, the odd ones have two sizes. */
const [BLENDER_AREA, BLENDER_DISC] = [4, 4];

/** A camera gives any two of its width, its height and their ratio, or only one. `metres` is the document's unit. */
export function lensOf(camera: XmlElement, metres: number, moment: Moment): Lens {
  const optics = camera.child('optics', 'technique_common');
  const value = (name: string, within = optics): number | undefined => {
    const element = within?.find(name);
    return (element && moment(element)[0]) || undefined;
  };
  const isOrthographic = optics?.child('orthographic') !== undefined;
  const half = (name: string): number | undefined => {
    const size = value(name + (isOrthographic ? 'mag' : 'fov'));
    return size && (isOrthographic ? size * metres : Math.tan(radians(size) / 2));
  };
  const [x, y] = [half('x'), half('y')];
  const aspect = x && y ? x / y : value('aspect_ratio');
  const slope = y ?? (x ?? 0) / (aspect ?? 1);
  // Blender's is a share of the longer side.
  const [across, up] = ['shiftx', 'shifty'].map((name) => value(name, camera) ?? 0);
  const shift = vec2(across / Math.min(aspect ?? 1, 1), up * Math.max(aspect ?? 1, 1));
  return isOrthographic
    ? { projection: 'orthographic', height: 2 * slope, aspect }
    : { projection: 'perspective', yfov: 2 * Math.atan(slope), aspect, ...((across || up) && { shift }) };
}

/** Undefined for an ambient light. */
export const lightTypeOf = (light: XmlElement): PunctualLight['type'] | undefined =>
  LIGHT_TYPES.find((name) => light.child('technique_common', name));

export function lightOf(
  source: XmlElement,
  type: PunctualLight['type'],
  metres: number,
  moment: Moment,
  hasAreas: boolean,
): SourceLight {
  const numbersOf = (element: XmlElement | undefined): ArrayLike<number> => (element ? moment(element) : []);
  const setting = (name: string, fallback: number): number =>
    [numbersOf(source.find(name))[0]].find(Number.isFinite) ?? fallback;
  const numbers = numbersOf(source.child('technique_common', type, 'color'));
  const given = numbers.length >= 3 ? max(vectorAt(numbers), ZERO) : ONE;
  const level = Math.max(maxComponent(given), 1);
  // The file's angles span the whole cone, and only programs' own settings say how soft its edge is.
  const outerAngle = clamp(setting('falloff_angle', 180) / 2, 0.5, 90);
  const innerAngle = clamp(
    setting('hotspot_beam', 2 * outerAngle * (1 - setting('spotblend', 0.15))) / 2,
    0,
    outerAngle,
  );
  const light = { type, color: scale(given, 1 / level), innerAngle, outerAngle };
  if (hasAreas && isFromRecentBlender(source) && setting('type', 0) === BLENDER_AREA) {
    const [form, width] = [setting('area_shape', 0), setting('area_size', 1)];
    const size = vec3(width, form % 2 === 1 ? setting('area_sizey', width) : width, 1);
    return {
      light: { ...light, type: 'spot', innerAngle: 0, outerAngle: 90, intensity: blenderIntensity('spot', 4 * level) },
      shape: { kind: form >= BLENDER_DISC ? 'disc' : 'rectangle', size },
    };
  }
  // A light's power is in its colour.
  if (isFromRecentBlender(source)) return { light: { ...light, intensity: blenderIntensity(type, level) } };

  const terms = [
    setting('constant_attenuation', 1),
    setting('linear_attenuation', 0),
    setting('quadratic_attenuation', 0),
  ];
  const falloff = (distance: number): number =>
    1 / (terms.reduce((sum, term, power) => sum + term * (distance / metres) ** power, 0) || 1);
  return {
    light: { ...light, intensity: IRRADIANCE_OF_WHITE * level * setting('intensity', setting('multiplier', 1)) },
    falloff,
  };
}
