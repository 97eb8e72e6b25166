// The scene document: everything the user sets, as JSON. Files are referred to by the hash of their content.
import type { Camera } from '../camera/camera.ts';
import { ONE, splat, vec3, ZERO, type Vec3 } from '../math/vector.ts';
import type { ImageFile, MaterialEdit, SceneMaterial } from './materials/scene-material.ts';
import type { MeshDetail } from './meshes/mesh-detail.ts';
import type { PunctualLight } from './model.ts';
import type { PassChoice } from './passes.ts';

export const DOCUMENT_VERSION = 3;

export interface Transform {
  readonly position: Vec3;
  /** Degrees about X, then Y, then Z. */
  readonly rotation: Vec3;
  readonly scale: Vec3;
}

/** A model's files: the one to open, and the SHA-256 (in hex) of each, by path. */
export interface ModelSource {
  readonly entry: string;
  readonly files: Readonly<Record<string, string>>;
  /** The version of the readers' rules that they were first read by, which a scene keeps. Without it, 1. */
  readonly rules?: 2 | 3;
  /** Levels of Catmull-Clark for every mesh. Without it, those that the file asks for are divided to fit a budget. */
  readonly subdivision?: number;
  /** For STEP and IGES. Without it, `normal`. */
  readonly detail?: MeshDetail;
}

interface ObjectBase {
  readonly id: string;
  readonly name: string;
  readonly visible: boolean;
  readonly transform: Transform;
}

/** The path of a part, a light or a group of them (see `paths.ts`); or an index, as versions 1 and 2 gave. */
export type Reference = string | number;

/** Lays a material over that of some parts. */
export interface Assignment {
  readonly parts: readonly string[];
  readonly material: MaterialEdit;
}

export interface PartEdit {
  /** In the file's axes and units. */
  readonly offset?: Vec3;
  /** In place of the object's. */
  readonly edgeRadius?: number;
}

/** An image on a surface. It is placed in the object's own coordinates, with the parts at rest. */
export interface Label {
  readonly image: ImageFile;
  /** The path of the part that it lies on; `/` on a shape. */
  readonly part: string;
  readonly position: Vec3;
  readonly normal: Vec3;
  readonly up: Vec3;
  readonly width: number;
  /** Degrees, counter-clockwise from `up`. */
  readonly rotation: number;
  readonly roughness: number;
  readonly metallic: number;
}

/** What both models and shapes can be given. */
interface Dressed {
  /** In place of what the file says, or what is guessed. */
  readonly metersPerUnit?: number;
  /** In metres. Sharp edges are shaded as if they were rounded by this. */
  readonly edgeRadius?: number;
  readonly labels?: readonly Label[];
}

/** A moment in one of a model's clips: the clip's index, and seconds from its start. */
export interface Pose {
  readonly clip: number;
  readonly time: number;
}

export interface ModelObject extends ObjectBase, Dressed {
  readonly kind: 'model';
  readonly source: ModelSource;
  /**
   * The model is stood upright first; then `pivot`, a point of the upright model, moves to the origin; then `transform`
   * applies.
   */
  readonly upAxis: 'y' | 'z';
  readonly pivot: Vec3;
  /** Changes to the file's materials, by path. */
  readonly materials: Readonly<Record<string, MaterialEdit>>;
  /** Of two that name one part, the later wins. */
  readonly assignments?: readonly Assignment[];
  /** By path. */
  readonly parts?: Readonly<Record<string, PartEdit>>;
  /** Each body's middle moves to 1 + this times its distance from the whole's. */
  readonly explode?: number;
  /** Whether a video opens the model out that far, and closes it again. */
  readonly playsExplosion?: boolean;
  /** The parts, and the file's lights, that are switched off. */
  readonly hiddenParts: readonly Reference[];
  readonly hiddenLights: readonly Reference[];
  /**
   * Parts that face inwards, like a room's walls. Where the camera looks through one from behind, light gets
   * in too.
   */
  readonly shells?: readonly Reference[];
  /** Parts that only the camera sees, like the hull that draws a cartoon's outline. */
  readonly outlines?: readonly Reference[];
  /** Without one, the model is at rest. */
  readonly pose?: Pose;
  /** The name of one of the file's material variants. */
  readonly variant?: string;
  /** Meshes without normals are smoothed across edges that bend by less than this many degrees. */
  readonly smooth?: number;
}

/** Each fits the unit cube around the origin. The plane faces +Y. */
export const SHAPES = [
  'sphere',
  'box',
  'plane',
  'cylinder',
  'cone',
  'torus',
  'knot',
  'gem',
  'rounded-box',
  'tumbler',
  'water',
] as const;
export type Shape = (typeof SHAPES)[number];

export interface ShapeObject extends ObjectBase, Dressed {
  readonly kind: 'shape';
  readonly shape: Shape;
  readonly material: SceneMaterial;
}

export const LAMP_TYPES = ['rectangle', 'disc', 'point', 'spot', 'directional'] as const;

/**
 * It shines along -Z. A rectangle or disc fills the unit square in X and Y, and its `intensity` is that straight ahead,
 * as a spot's is.
 */
export interface Lamp extends Omit<PunctualLight, 'type'> {
  readonly type: (typeof LAMP_TYPES)[number];
  /** In kelvin. It tints `color`. */
  readonly temperature?: number;
  /** For a rectangle or disc. */
  readonly hiddenFromCamera?: boolean;
  /** An IES file, for a point or spot light. `intensity` is then that of its brightest direction. */
  readonly profile?: { readonly name: string; readonly hash: string };
}

export interface LightObject extends ObjectBase {
  readonly kind: 'light';
  readonly light: Lamp;
  /** Of a lamp that Raystep added: the real light that makes it go. No sky reaches a room without windows. */
  readonly yieldsTo?: 'lamps' | 'lamps or sky';
}

/**
 * An endless plane that cuts away every model and shape on its +Z side. Its scale is only that of the square that the
 * page draws.
 */
export interface SectionObject extends ObjectBase {
  readonly kind: 'section';
}

export type SceneObject = ModelObject | ShapeObject | LightObject | SectionObject;

/** Where and when a sky is. The sun's angles were worked out from it, and are what is rendered. */
export interface SunPlace {
  /** In degrees north and east. */
  readonly latitude: number;
  readonly longitude: number;
  /** In degrees from -Z towards +X. */
  readonly north: number;
  /** ISO 8601, as the clocks there show it, with their offset: 2026-06-21T15:00+01:00. */
  readonly time: string;
  /** An IANA time zone, which gives the offset when the time is changed. */
  readonly zone?: string;
}

export type EnvironmentSource =
  | { readonly kind: 'none' }
  | { readonly kind: 'color'; readonly color: Vec3 }
  | { readonly kind: 'preset'; readonly name: string }
  /** The sun's angles are in degrees; azimuth runs from +X towards +Z. */
  | {
      readonly kind: 'sky';
      readonly elevation: number;
      readonly azimuth: number;
      readonly turbidity: number;
      readonly place?: SunPlace;
    }
  | { readonly kind: 'image'; readonly name: string; readonly hash: string };

/** The panorama is seen on a level ground at the floor's height, and on a dome over it. */
export interface Ground {
  /** It was photographed over this point, whose own height does not count, and `height` above the ground. */
  readonly center: Vec3;
  readonly height: number;
  readonly radius: number;
}

export interface Environment {
  readonly source: EnvironmentSource;
  /** Degrees about +Y. */
  readonly rotation: number;
  readonly strength: number;
  readonly ground?: Ground;
}

/** What the camera sees where it sees no object. A colour is linear, and is not exposed or tone mapped. */
export interface Background {
  readonly kind: 'environment' | 'color' | 'photo' | 'transparent';
  readonly color: Vec3;
  /** A backplate, which fills the picture and gives no light. */
  readonly photo?: ImageFile;
}

/** A level ground under the lowest visible object. A `shadow` floor shows only the shadows that fall on it. */
export interface Floor {
  readonly kind: 'none' | 'shadow' | 'solid';
  readonly color: Vec3;
  readonly roughness: number;
  /** The rest are for a `shadow` floor. The share of the shadow that it shows; all, unless given. */
  readonly shadow?: number;
  /** Whether shadow and reflection fade to nothing before the picture's edge. */
  readonly fade?: boolean;
  /** The share of the objects' light that it mirrors, and how blurred, from 0 to 1. */
  readonly reflection?: number;
  readonly blur?: number;
}

export const FLOOR_BLUR = 0.15;

/** An even haze, in a level layer that starts under the lowest object. */
export interface Fog {
  /** The share of the light that it takes out of a ray, per unit length. */
  readonly density: number;
  /** The part of that which it scatters. */
  readonly color: Vec3;
  /** The mean cosine of the turn: above 0 is onwards, which makes a glow around lights. */
  readonly anisotropy: number;
  /** The layer's thickness; 0 takes in every object and lamp. */
  readonly height: number;
}

export const CLEAR_AIR: Fog = { density: 0, color: splat(0.9), anisotropy: 0.4, height: 0 };

export const TONE_MAPS = ['neutral', 'agx', 'aces', 'none'] as const;

/** The light that is shown as white: a black body's, with its green multiplied by 2^tint. */
export interface WhiteBalance {
  readonly kelvin: number;
  readonly tint: number;
}

/** Lights that have one pass, and are relit together: see `lighting/light-groups.ts`. */
export interface LightGroup {
  readonly name: string;
  readonly lights: readonly string[];
}

/** Multiplies a group's light once it has been traced. */
export interface LightGain {
  readonly group: string;
  readonly strength: number;
  readonly color: Vec3;
}

/** Changing these does not restart a render. */
export interface Display {
  /** In stops. */
  readonly exposure: number;
  /** Whether the page meters the exposure again when the lighting changes. */
  readonly autoExposure?: boolean;
  readonly toneMap: (typeof TONE_MAPS)[number];
  readonly denoise: boolean;
  readonly whiteBalance?: WhiteBalance;
  /** From -1 to 1; 0 changes nothing. */
  readonly contrast?: number;
  readonly saturation?: number;
  /** The share of light that spreads as glare. */
  readonly bloom?: number;
  /** The share of light that the corners lose. */
  readonly vignette?: number;
  /** A .cube file, for sRGB values after the tone map. */
  readonly lut?: ImageFile;
  /** While it is there, even empty, the live picture keeps its light groups apart. */
  readonly lightMix?: readonly LightGain[];
}

export interface Sampling {
  /** Rendering stops at this many samples a pixel. */
  readonly samples: number;
  /** The most scattering events on a path. */
  readonly bounces: number;
  /** So many more may be at glass. */
  readonly glassBounces: number;
  /** Without them, glass casts a plain tinted shadow, and mirrors throw no patches of light. */
  readonly caustics: boolean;
  readonly seed: number;
  /** A pixel stops once its relative standard error is below this; 0 samples every pixel alike. */
  readonly noiseTarget: number;
  /** Seconds; 0 is no limit. */
  readonly timeLimit: number;
  readonly suppressFireflies: boolean;
}

export interface NamedView {
  readonly name: string;
  readonly camera: Camera;
  /** Without one, the scene's. */
  readonly exposure?: number;
  /** A small JPEG, as a data URL. */
  readonly thumbnail?: string;
}

/** What the scene is exported as, unless something else is asked for. */
export interface OutputSettings extends PassChoice {
  /** The frame's width / height. Without it, the page's picture fills the stage. */
  readonly aspect?: number;
  /** In pixels. */
  readonly longSide?: number;
  readonly samples?: number;
}

/** What one model or shape wears. */
export type Outfit = Pick<ModelObject, 'materials' | 'assignments' | 'variant'> | Pick<ShapeObject, 'material'>;

/** A named set of materials, by the id of each object. */
export interface Colorway {
  readonly name: string;
  readonly outfits: Readonly<Record<string, Outfit>>;
}

export interface SceneDocument {
  readonly version: typeof DOCUMENT_VERSION;
  readonly name: string;
  readonly camera: Camera;
  readonly views?: readonly NamedView[];
  readonly colorways?: readonly Colorway[];
  readonly objects: readonly SceneObject[];
  readonly environment: Environment;
  readonly lightGroups?: readonly LightGroup[];
  readonly background: Background;
  readonly floor: Floor;
  readonly fog?: Fog;
  readonly display: Display;
  readonly sampling: Sampling;
  readonly output?: OutputSettings;
}

export const NO_TRANSFORM: Transform = { position: ZERO, rotation: ZERO, scale: ONE };

export const EMPTY_DOCUMENT: SceneDocument = {
  version: DOCUMENT_VERSION,
  name: 'Untitled',
  camera: {
    eye: vec3(2, 1.5, 3),
    target: ZERO,
    up: vec3(0, 1, 0),
    projection: 'perspective',
    fov: 35,
    aperture: 0,
    focusDistance: 0,
  },
  objects: [],
  environment: { source: { kind: 'preset', name: 'studio' }, rotation: 0, strength: 1 },
  background: { kind: 'environment', color: splat(0.8) },
  floor: { kind: 'none', color: splat(0.6), roughness: 0.8 },
  display: { exposure: 0, toneMap: 'neutral', denoise: true },
  sampling: {
    samples: 256,
    bounces: 8,
    glassBounces: 48,
    caustics: true,
    seed: 0,
    noiseTarget: 0,
    timeLimit: 0,
    suppressFireflies: false,
  },
};
