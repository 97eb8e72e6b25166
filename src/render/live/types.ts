// What the page and the workers tell each other.
import type { Camera } from '../../camera/camera.ts';
import type { Viewport } from '../../camera/viewport.ts';
import type { Bounds } from '../../math/bounds.ts';
import type { Vec3, Vec4 } from '../../math/vector.ts';
import type { EnvironmentSource, LightGroup, SceneDocument } from '../../scene/document.ts';
import type { MaterialFactors, TextureSlot } from '../../scene/material.ts';
import type { GeoLocation, ModelCamera, ModelLight } from '../../scene/model.ts';
import type { Motion } from '../../scene/motion/motion.ts';
import type { Opening } from '../../scene/opening/opening.ts';
import type { Backend } from '../device.ts';
import type { PathReplay } from '../replay.ts';
import type { StillOptions, StillReport } from '../stills/types.ts';

export type { PathReplay, Picked } from '../replay.ts';

export const CHANNELS = ['color', 'normals', 'albedo', 'depth', 'cost'] as const;
/** What the picture shows: the render, or one of the debug views. */
export type Channel = (typeof CHANNELS)[number];

export interface LiveStatus {
  /** `loading` is parsing and packing, during which the last scene goes on rendering. */
  readonly phase: 'starting' | 'loading' | 'compiling' | 'rendering' | 'paused' | 'done' | 'exporting' | 'failed';
  readonly backend: Backend | undefined;
  readonly software: boolean;
  readonly threads: number;
  /** In the picture on screen; 0 while that is a preview at lower resolution. */
  readonly samples: number;
  /** Of the picture at full resolution. */
  readonly width: number;
  readonly height: number;
  /** Rendering time since the picture last restarted. */
  readonly elapsedMs: number;
  readonly pathsPerSecond: number;
  /** Running totals of pictures shown and programs compiled, and what is alive on the device. */
  readonly frames: number;
  readonly compiles: number;
  readonly resources: number;
}

/** A model without its triangles and texels. */
export interface ModelInfo {
  readonly parts: readonly {
    readonly name: string;
    readonly material: number;
    readonly triangles: number;
    readonly instances: number;
    readonly variants?: readonly number[];
  }[];
  readonly variants?: readonly string[];
  /** The file's own values, before the document's edits. */
  readonly materials: readonly {
    readonly name: string;
    readonly factors: MaterialFactors;
    readonly textures: readonly TextureSlot[];
  }[];
  readonly lights: readonly ModelLight[];
  readonly cameras: readonly ModelCamera[];
  /** The clips, with only the tracks that bear on the cameras. */
  readonly motion?: Motion;
  /** In the file's own axes and units. */
  readonly bounds: Bounds;
  readonly metersPerUnit?: number;
  readonly triangles: number;
  /** Whether any mesh is without normals, and so can be smoothed. */
  readonly hasFlatParts: boolean;
  /** Whether it was made from exact surfaces, and so can be meshed again. */
  readonly isMeshed?: boolean;
  readonly location?: GeoLocation;
  readonly warnings: readonly string[];
  readonly missingFiles: readonly string[];
}

export interface SceneInfo {
  /** By the id of each model object. */
  readonly models: Readonly<Record<string, ModelInfo>>;
  readonly bounds: Bounds;
  readonly triangles: number;
  readonly warnings: readonly string[];
  readonly meshBuilds: number;
  readonly lightGroups: readonly LightGroup[];
}

export interface Notice {
  /**
   * `recovered`: a fault was dealt with. `scene`: the document cannot be shown, and the last one stays. `fatal`:
   * nothing can be rendered.
   */
  readonly kind: 'recovered' | 'scene' | 'fatal';
  readonly message: string;
}

export interface LoadProgress {
  readonly label: string;
  /** From 0 to 1, if known. */
  readonly fraction: number | undefined;
}

/** A file from a picker or a drop. `path` includes its folders. */
export interface DroppedFile {
  readonly path: string;
  readonly file: Blob;
  /** Marks the model to read, where that is known already. */
  readonly isEntry?: boolean;
}

export interface ImportOptions {
  /**
   * Cancelling rejects with the signal's reason. A model that cannot be shown without a side file rejects with a
   * `MissingFileError`.
   */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: LoadProgress) => void;
  /** The width / height to frame a model for; by default, the canvas's. */
  readonly aspect?: number;
}

export type Imported = {
  readonly name: string;
  /** The files that it uses, by hash. Store them before setting a document that refers to them. */
  readonly assets: ReadonlyMap<string, Uint8Array>;
} &
  /** The opening's `document` stages the model alone, framed and lit. */
  (
    | ({
        readonly kind: 'model';
        readonly info: ModelInfo;
        readonly otherModels: readonly string[];
        /** Whether the camera stands in a room. */
        readonly isIndoors?: boolean;
      } & Opening)
    | { readonly kind: 'panorama'; readonly source: EnvironmentSource }
  );

/** Of the picture at full resolution, counted from 0 at the bottom left: i = x + 1 and j = y + 1. */
export interface Pixel {
  readonly x: number;
  readonly y: number;
}

/** A camera and picture size to inspect, in place of those on screen. */
export interface Vantage {
  readonly camera: Camera;
  readonly width: number;
  readonly height: number;
}

export interface Inspection {
  readonly pixel: Pixel;
  readonly sample: number;
  readonly width: number;
  readonly height: number;
  readonly eye: Vec3;
  readonly target: Vec3;
  readonly viewport: Viewport;
  /** The kernel's source, run as JavaScript. */
  readonly path: PathReplay;
  /** The radiance and alpha that the device itself computes for this sample. */
  readonly rendered: Vec4;
}

export type PictureFormat = 'png' | 'jpeg' | 'webp' | 'exr';

/** One picture to export. The document has its camera, background, samples and all else. */
export interface ExportRequest {
  readonly document: SceneDocument;
  readonly format: PictureFormat;
  readonly width: number;
  readonly height: number;
  /** If given, the camera first frames all that is visible, with this share of each side to spare. */
  readonly margin?: number;
}

export interface ExportOptions extends Pick<StillOptions, 'signal' | 'finish' | 'onProgress'> {
  /** The stored export whose checkpoint the picture starts from, and keeps up to date. */
  readonly exportId?: string;
}

export interface ExportedImage extends StillReport {
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export const STARTING: LiveStatus = {
  phase: 'starting',
  backend: undefined,
  software: false,
  threads: 1,
  samples: 0,
  width: 0,
  height: 0,
  elapsedMs: 0,
  pathsPerSecond: 0,
  frames: 0,
  compiles: 0,
  resources: 0,
};

/** Which back ends a render worker may use. */
export interface Preference {
  readonly only?: Backend;
  readonly exclude: readonly Backend[];
  readonly threads?: number;
}
