// USD's cameras and lights.
import { kept } from '../../math/kept.ts';
import { invert, multiply, Z_UP_TO_Y_UP, type Affine } from '../../math/matrix.ts';
import { clamp, radians, square } from '../../math/scalar.ts';
import { length, maxComponent, mul, normalize, ONE, scale, splat, vec2, vec3, type Vec3 } from '../../math/vector.ts';
import { blackBody, TEMPERATURES } from '../../scene/lighting/lamps.ts';
import type { LightProfile } from '../../scene/lighting/light-profile.ts';
import type { LightShape, PunctualLight } from '../../scene/model.ts';
import { InputError } from '../errors.ts';
import type { SideFileKind } from '../files/side-files.ts';
import { readIes } from '../ies/ies.ts';
import { Reading } from '../reading/reading.ts';
import type { NamedFile } from '../source/light.ts';
import { colorOf } from '../source/material.ts';
import type { Frame } from '../source/rig.ts';
import { SourceScene } from '../source/scene.ts';
import type { Placer } from './gprims.ts';
import { Layers } from './layers.ts';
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
  const shift = vec2(
    (prim.number('horizontalApertureOffset') ?? 0) / width,
    (prim.number('verticalApertureOffset') ?? 0) / height,
  );
  const common = {
    aspect: width / height,
    near: near && near > 0 ? near * length(placement.z) : undefined,
    ...((shift.x || shift.y) && { shift }),
  };
  // Apertures are in tenths of the scene's unit.
  if (prim.text('projection') === 'orthographic')
    return void scene.addCamera(
      { ...common, projection: 'orthographic', height: (height / 10) * length(placement.y) },
      frame,
    );

  const yfovAt = (focalLength: number): number => 2 * Math.atan(height / (2 * focalLength));
  const zoom = prim.samples('focalLength');
  const [focalLength, fStop, focus] = [positive('focalLength', 50), positive('fStop', 0), positive('focusDistance', 0)];
  const focusing = fStop > 0 &&
    focus > 0 && {
      aperture: (focalLength / 10 / (2 * fStop)) * length(placement.x),
      focusDistance: focus * length(placement.z),
    };
  const index = scene.addCamera(
    { ...common, ...focusing, projection: 'perspective', yfov: yfovAt(focalLength) },
    frame,
  );
  if (zoom && index !== undefined)
    timeline.track({ kind: 'camera', index, property: 'yfov' }, zoom, (value) => numbersAt(value, 1)?.map(yfovAt));
}

const inputOf = (prim: Prim, name: string, fallback: number): number => prim.number(inputName(prim, name)) ?? fallback;

function warmthOf(prim: Prim): Vec3 {
  if (!inputOf(prim, 'enableColorTemperature', 0)) return ONE;
  return blackBody(clamp(inputOf(prim, 'colorTemperature', 6500), ...TEMPERATURES));
}

const tintOf = (prim: Prim): Vec3 =>
  mul(colorOf(numbersAt(prim.value(inputName(prim, 'color')), 3) ?? [1]), warmthOf(prim));

function lightShapeOf(prim: Prim): LightShape | undefined {
  const across = 2 * inputOf(prim, 'radius', 0.5);
  const shapes: Partial<Record<string, LightShape>> = {
    RectLight: { kind: 'rectangle', size: vec3(inputOf(prim, 'width', 1), inputOf(prim, 'height', 1), 1) },
    DiskLight: { kind: 'disc', size: splat(across) },
    SphereLight: { kind: 'sphere', size: splat(across) },
    CylinderLight: { kind: 'cylinder', size: vec3(inputOf(prim, 'length', 1), across, across) },
  };
  const shape = shapes[prim.type];
  return shape && shape.size.x > 0 && shape.size.y > 0 && !prim.number('treatAsPoint') ? shape : undefined;
}

/** From USD's intensity, which is a radiance, to ours. `unit` is the scene's, in metres. */
function strengthOf(prim: Prim, { x: across, y: up }: Affine, unit: number, brightness: number): number {
  const input = (name: string, fallback: number): number => inputOf(prim, name, fallback);
  const isNormalized = input('normalize', 0) > 0;
  const stretch = length(across) * length(up);
  const disc = Math.PI * square(input('radius', 0.5)) * stretch;
  switch (prim.type) {
    case 'DistantLight': {
      const solidAngle = Math.PI * square(Math.sin(radians(Math.min(input('angle', 0.53), 180)) / 2));
      return isNormalized || solidAngle === 0 || brightness < DIMMEST_SUN ? 1 : solidAngle;
    }
    case 'SphereLight':
      return isNormalized || disc === 0 ? square(unit) / 4 : disc;
    case 'CylinderLight':
      return isNormalized ? square(unit) / 4 : (Math.PI / 2) * input('radius', 0.5) * input('length', 1) * stretch;
    case 'RectLight':
      return isNormalized ? square(unit) : input('width', 1) * input('height', 1) * stretch;
    default:
      return isNormalized ? square(unit) : disc;
  }
}

export class Optics {
  readonly #scene: SourceScene;
  readonly #timeline: Timeline;
  readonly #layers: Layers;
  readonly #reading: Reading;
  /** From the stage's coordinates to the model's. */
  readonly #world: Affine;
  readonly #profiles = new Map<string, Promise<LightProfile | undefined>>();

  constructor(scene: SourceScene, timeline: Timeline, layers: Layers, world: Affine, reading: Reading) {
    this.#scene = scene;
    this.#timeline = timeline;
    this.#layers = layers;
    this.#world = world;
    this.#reading = reading;
  }

  /** Undefined for a prim that is neither a camera nor a light. */
  async placerOf(prim: Prim): Promise<Placer | undefined> {
    if (prim.type === 'Camera') return (_, frame) => addCamera(prim, frame, this.#scene, this.#timeline);
    if (prim.type.startsWith('DomeLight')) {
      const panorama = await this.#file(prim, 'texture:file', 'panorama');
      return (_, frame) => this.#addDome(prim, frame, panorama);
    }
    if (!isLight(prim)) return undefined;
    if (prim.text(inputName(prim, 'texture:file'))) this.#reading.warn('Left out the texture of a rectangle light.');
    const asset = prim.text(inputName(prim, 'shaping:ies:file'));
    const profile = asset ? await kept(this.#profiles, asset, () => this.#profile(prim)) : undefined;
    return (node, frame) => this.#addLight(prim, node, frame, profile);
  }

  async #file(prim: Prim, input: string, kind: SideFileKind): Promise<NamedFile | undefined> {
    const [asset, layer] = [prim.text(inputName(prim, input)), prim.layerOf(inputName(prim, input))];
    return asset && layer && !this.#reading.repeats('fewer lights') ? this.#layers.file(asset, kind, layer) : undefined;
  }

  async #profile(prim: Prim): Promise<LightProfile | undefined> {
    const file = await this.#file(prim, 'shaping:ies:file', 'profile');
    try {
      return file && readIes(file.name, file.bytes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#reading.warn(`Left out the light profile ${error.message}.`);
      return undefined;
    }
  }

  #addDome(prim: Prim, { placement, isHidden }: Frame, panorama: NamedFile | undefined): void {
    const color = scale(tintOf(prim), inputOf(prim, 'intensity', 1) * 2 ** inputOf(prim, 'exposure', 0));
    const isLost = !panorama && prim.text(inputName(prim, 'texture:file'));
    if (isHidden || isLost || !(maxComponent(color) > 0) || this.#reading.repeats('fewer lights')) return;
    if (this.#scene.dome) return this.#reading.warn('Of several dome lights, only the first lights the scene.');
    if (/^(mirroredBall|angular|cubeMap)/.test(prim.text(inputName(prim, 'texture:format')) ?? ''))
      return this.#reading.warn('Left out a dome light whose texture is not a latitude-longitude map.');
    // The first schema's pole is always Y, and whoever left that lying level on a stage with Z up meant it to be Z.
    const [isZUp, pole] = [this.#world.z.y > 0, prim.text('poleAxis') ?? 'scene'];
    const standsOnZ =
      prim.type === 'DomeLight'
        ? isZUp && normalize(placement.z).y > 0.999
        : pole === 'Z' || (pole === 'scene' && isZUp);
    this.#scene.dome = {
      color,
      panorama,
      placement: standsOnZ ? multiply(placement, invert(Z_UP_TO_Y_UP)) : placement,
    };
  }

  #addLight(prim: Prim, node: number, frame: Frame, profile: LightProfile | undefined): void {
    const isSun = prim.type === 'DistantLight';
    const [intensity, exposure] = [inputOf(prim, 'intensity', isSun ? 50_000 : 1), 2 ** inputOf(prim, 'exposure', 0)];
    const brightness = this.#reading.repeats('sun without exposure') ? intensity : intensity * exposure;
    const strength = exposure * strengthOf(prim, frame.placement, length(this.#world.x), brightness);
    // As a spot, a flat light shines to one side, fading towards its plane.
    const isFlat = !profile && (prim.type === 'RectLight' || prim.type === 'DiskLight');
    const cone = Math.min(inputOf(prim, 'shaping:cone:angle', 180), isFlat ? 90 : 180);
    const outerAngle = clamp(cone, 0.01, 90);
    const light: PunctualLight = {
      type: isSun ? 'directional' : cone <= 90 ? 'spot' : 'point',
      color: tintOf(prim),
      intensity: intensity * strength,
      innerAngle:
        isFlat && cone === 90 ? 35 : outerAngle * clamp(1 - inputOf(prim, 'shaping:cone:softness', 0), 0, 0.999),
      outerAngle,
    };
    const isShaped = profile !== undefined || (isFlat ? cone < 90 : cone <= 90);
    if (isShaped && lightShapeOf(prim))
      this.#reading.warn('Lights with a cone or a profile shine from a point, whatever their size.');
    const shape = isShaped ? undefined : lightShapeOf(prim);
    const index = this.#scene.lights.push({ name: prim.name, node, frame, light, shape, profile }) - 1;

    const [dimming, tinting] = ['intensity', 'color'].map((name) => prim.samples(inputName(prim, name)));
    const warmth = Object.values(warmthOf(prim));
    if (dimming)
      this.#timeline.track({ kind: 'light', index, property: 'intensity' }, dimming, (value) =>
        numbersAt(value, 1)?.map((each) => each * strength),
      );
    if (tinting)
      this.#timeline.track({ kind: 'light', index, property: 'color' }, tinting, (value) =>
        numbersAt(value, 3)?.map((each, i) => each * warmth[i]),
      );
  }
}
