// USD's cameras and lights. Lights with an area become points or spots of the same power.
import { clamp, radians, square } from '../../math/scalar.ts';
import { length, mul, ONE } from '../../math/vector.ts';
import { blackBody, TEMPERATURES } from '../../scene/lighting/lamps.ts';
import type { PunctualLight } from '../../scene/model.ts';
import { colorOf } from '../source/material.ts';
import type { Frame } from '../source/rig.ts';
import { SourceScene } from '../source/scene.ts';
import type { Placer } from './gprims.ts';
import type { Prim } from './prim.ts';
import { Timeline } from './timeline.ts';
import { numbersAt } from './transforms.ts';

/**
 * Without `normalize`, a sun's intensity is its radiance, in tens of thousands. Older exporters wrote its irradiance,
 * which is never this high.
 */
const DIMMEST_SUN = 100;

const isLight = ({ type }: Prim): boolean => /^(Distant|Sphere|Rect|Disk|Cylinder)Light$/.test(type);

/** Before 2021, a light's inputs had no prefix. */
const inputName = (prim: Prim, name: string): string =>
  prim.value(`inputs:${name}`) === undefined ? name : `inputs:${name}`;

function addCamera(prim: Prim, frame: Frame, scene: SourceScene, timeline: Timeline): void {
  const { placement } = frame;
  const positive = (name: string, fallback: number): number =>
    [prim.number(name) ?? 0].find((value) => value > 0) ?? fallback;
  const [width, height] = [positive('horizontalAperture', 20.955), positive('verticalAperture', 15.2908)];
  const near = prim.numbers('clippingRange')?.[0];
  const common = { aspect: width / height, near: near && near > 0 ? near * length(placement.z) : undefined };
  // Apertures are in tenths of the scene's unit.
  if (prim.text('projection') === 'orthographic')
    return void scene.addCamera(
      { ...common, projection: 'orthographic', height: (height / 10) * length(placement.y) },
      frame,
    );

  const yfovAt = (focalLength: number): number => 2 * Math.atan(height / (2 * focalLength));
  const zoom = prim.samples('focalLength');
  const index = scene.addCamera(
    { ...common, projection: 'perspective', yfov: yfovAt(positive('focalLength', 50)) },
    frame,
  );
  if (zoom && index !== undefined)
    timeline.track({ kind: 'camera', index, property: 'yfov' }, zoom, (value) => numbersAt(value, 1)?.map(yfovAt));
}

/** From USD's intensity, which is a radiance, to ours. `unit` is the scene's, in metres. */
function strengthOf(
  prim: Prim,
  { placement }: Frame,
  unit: number,
  input: (name: string, fallback: number) => number,
): number {
  const isNormalized = input('normalize', 0) > 0;
  const [x, y] = [length(placement.x), length(placement.y)];
  const disc = Math.PI * square(input('radius', 0.5)) * x * y;
  switch (prim.type) {
    case 'DistantLight': {
      const solidAngle = Math.PI * square(Math.sin(radians(Math.min(input('angle', 0.53), 180)) / 2));
      return isNormalized || solidAngle === 0 || input('intensity', 50_000) < DIMMEST_SUN ? 1 : solidAngle;
    }
    case 'SphereLight':
      return isNormalized || disc === 0 ? square(unit) / 4 : disc;
    case 'CylinderLight':
      return isNormalized ? square(unit) / 4 : (Math.PI / 2) * input('radius', 0.5) * input('length', 1) * x * y;
    case 'RectLight':
      return isNormalized ? square(unit) : input('width', 1) * input('height', 1) * x * y;
    default:
      return isNormalized ? square(unit) : disc;
  }
}

function lightOf(prim: Prim, frame: Frame, index: number, unit: number, timeline: Timeline): PunctualLight {
  const input = (name: string, fallback: number): number => prim.number(inputName(prim, name)) ?? fallback;
  const isSun = prim.type === 'DistantLight';
  const strength = 2 ** input('exposure', 0) * strengthOf(prim, frame, unit, input);
  const warmth = input('enableColorTemperature', 0)
    ? blackBody(clamp(input('colorTemperature', 6500), ...TEMPERATURES))
    : ONE;
  // A flat light shines to one side, fading towards its plane.
  const isFlat = prim.type === 'RectLight' || prim.type === 'DiskLight';
  const cone = Math.min(input('shaping:cone:angle', 180), isFlat ? 90 : 180);
  const outerAngle = clamp(cone, 0.01, 90);
  const light: PunctualLight = {
    type: isSun ? 'directional' : cone <= 90 ? 'spot' : 'point',
    color: mul(colorOf(numbersAt(prim.value(inputName(prim, 'color')), 3) ?? [1]), warmth),
    intensity: Math.max(input('intensity', isSun ? 50_000 : 1) * strength, 0),
    innerAngle: isFlat && cone === 90 ? 35 : outerAngle * clamp(1 - input('shaping:cone:softness', 0), 0, 0.999),
    outerAngle,
  };

  const [dimming, tinting] = ['intensity', 'color'].map((name) => prim.samples(inputName(prim, name)));
  if (dimming)
    timeline.track({ kind: 'light', index, property: 'intensity' }, dimming, (value) =>
      numbersAt(value, 1)?.map((each) => each * strength),
    );
  if (tinting)
    timeline.track({ kind: 'light', index, property: 'color' }, tinting, (value) =>
      numbersAt(value, 3)?.map((each, i) => each * Object.values(warmth)[i]),
    );
  return light;
}

export class Optics {
  readonly #scene: SourceScene;
  readonly #timeline: Timeline;
  readonly #unit: number;

  constructor(scene: SourceScene, timeline: Timeline, unit: number) {
    this.#scene = scene;
    this.#timeline = timeline;
    this.#unit = unit;
  }

  /** Undefined for a prim that is neither a camera nor a light. */
  async placerOf(prim: Prim): Promise<Placer | undefined> {
    const { lights } = this.#scene;
    if (prim.type === 'Camera') return (_, frame) => addCamera(prim, frame, this.#scene, this.#timeline);
    if (!isLight(prim)) return undefined;
    return (node, frame) =>
      lights.push({
        name: prim.name,
        node,
        frame,
        light: lightOf(prim, frame, lights.length, this.#unit, this.#timeline),
      });
  }
}
