// What may be asked of a render on Node. What is left out stays as the file has it, or takes its default.
import type { Camera } from '../../camera/camera.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { Backend } from '../../render/device.ts';
import type { Background, Display, Floor, ModelObject, SunPlace } from '../../scene/document.ts';
import type { PassChoice } from '../../scene/passes.ts';
import type { Angle } from '../../scene/views/framing.ts';
import type { MeshDetail } from '../../scene/meshes/mesh-detail.ts';
import type { Plane } from '../../scene/editing/sections.ts';

export const DEFAULT_SAMPLES = 64;
export const DEFAULT_CHECKPOINT_SECONDS = 30;

export interface SizeOptions {
  readonly width?: number;
  readonly height?: number;
}

/** In the file's own axes and units. */
export type CameraOptions = Partial<
  Pick<Camera, 'eye' | 'target' | 'up' | 'fov' | 'projection' | 'aperture' | 'focusDistance' | 'shift' | 'level'>
>;

/** What makes pictures of unlike files alike. */
export interface CatalogOptions {
  readonly angle?: Angle;
  /** A share of the picture's side. */
  readonly margin?: number;
  /** Leaves out the lights of a model's file. */
  readonly noLights?: boolean;
  /** The path of a saved scene to take lighting, floor and colour from. */
  readonly style?: string;
}

export interface DisplayOptions {
  /** In stops. `auto` meters the scene. */
  readonly exposure?: number | 'auto';
  readonly toneMap?: Display['toneMap'];
  readonly denoise?: boolean;
  /** In kelvin. */
  readonly whiteBalance?: number;
  readonly contrast?: number;
  readonly saturation?: number;
  readonly bloom?: number;
  readonly vignette?: number;
}

/** Paths. */
export interface FinishingOptions {
  readonly backplate?: string;
  readonly lut?: string;
}

export interface SamplingOptions {
  readonly samples?: number;
  readonly bounces?: number;
  /** 0 if only `bounces` is given. */
  readonly glassBounces?: number;
  readonly caustics?: boolean;
  readonly seed?: number;
  readonly noiseTarget?: number;
  /** In seconds. */
  readonly timeLimit?: number;
  readonly suppressFireflies?: boolean;
}

export interface SurroundingOptions {
  /** A panorama's path, a lighting preset's name, or `none`. */
  readonly env?: string;
  readonly sun?: Partial<SunPlace> & Pick<SunPlace, 'time'>;
  /** In degrees from -Z towards +X. */
  readonly north?: number;
  readonly envRotation?: number;
  readonly envStrength?: number;
  readonly background?: Partial<Background>;
  readonly floor?: Floor['kind'];
  /** Any of these asks for a shadow floor. */
  readonly shadowStrength?: number;
  readonly shadowFade?: boolean;
  readonly reflection?: number;
  readonly reflectionBlur?: number;
  /** Its density. */
  readonly fog?: number;
  readonly fogColor?: Vec3;
  readonly fogAnisotropy?: number;
  readonly fogHeight?: number;
}

export interface ModelOptions {
  readonly upAxis?: ModelObject['upAxis'];
  readonly mesh?: MeshDetail;
  /** Levels of Catmull-Clark. */
  readonly subdivide?: number;
  /** In degrees. */
  readonly smooth?: number;
  /** Leaves out the decisions that opening would make. */
  readonly asIs?: boolean;
}

export interface ToolOptions {
  readonly section?: Plane;
  readonly variant?: string;
  /** The height that the panorama was photographed from. */
  readonly ground?: number;
  readonly groundRadius?: number;
  readonly view?: string;
}

export interface MaterialOption {
  /** A glob on a part's name, its path or its material's name. */
  readonly pattern: string;
  readonly look: string;
}

export interface DecalOption {
  readonly image: string;
  readonly position: Vec3;
  readonly normal: Vec3;
  readonly width: number;
}

/** Lengths are in the units of `eye`. */
export interface DressingOptions {
  readonly material?: readonly MaterialOption[];
  readonly textureSize?: number;
  /** How far white lifts the surface in those looks' height maps, in the same units. */
  readonly displace?: number;
  readonly decal?: readonly DecalOption[];
  readonly roundEdges?: number;
  readonly explode?: number;
  readonly replaceModel?: string;
  readonly colorway?: string;
  readonly saveColorway?: string;
}

export interface GroupOption {
  /** A glob on the names of lights. */
  readonly pattern: string;
  readonly name: string;
}

export interface GainOption {
  readonly group: string;
  readonly strength: number;
  readonly color?: Vec3;
}

export interface PassOptions extends PassChoice {
  readonly lightGroup?: readonly GroupOption[];
  readonly relight?: readonly GainOption[];
}

export interface PoseOptions {
  /** A name or an index. */
  readonly clip?: string;
  readonly time?: number;
}

/** All that decides what a picture shows. */
export interface SceneOptions
  extends
    SizeOptions,
    CameraOptions,
    CatalogOptions,
    DisplayOptions,
    FinishingOptions,
    SamplingOptions,
    SurroundingOptions,
    ModelOptions,
    ToolOptions,
    DressingOptions,
    PassOptions,
    PoseOptions {}

/** Counted from 0, with both ends included. */
export interface FrameRange {
  readonly first: number;
  readonly last: number;
}

export interface VideoOptions extends PoseOptions {
  readonly turntable?: boolean;
  readonly cameraPath?: boolean;
  readonly day?: boolean;
  readonly duration?: number;
  readonly fps?: number;
  readonly frames?: FrameRange;
}

export interface RenderOptions extends SceneOptions, VideoOptions {
  readonly out?: string;
  readonly backend?: Backend;
  readonly threads?: number;
  readonly firstSample?: number;
  /** The seconds between checkpoints, or 0 for none. */
  readonly checkpoint?: number;
  /** The path of a part to carry on from. */
  readonly resume?: string;
}
