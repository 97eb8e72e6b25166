// The page's handle on the renderer: it owns the workers and the canvas that they draw on.
import type { Bounds } from '../math/bounds.ts';
import type { ReadAsset } from '../scene/assets.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { Backend } from './device.ts';
import type {
  Channel, DroppedFile, ExportedImage, ExportOptions, ExportRequest, Imported, ImportOptions, Inspection, InterruptedExport, LiveStatus, Notice,
  Picked, Pixel, SceneInfo,
} from './live/types.ts';
import type { Still, StillOptions, StillOutput, StillSettings } from './stills/types.ts';

export * from './live/types.ts';

export interface LiveViewOptions {
  /** Where the files that documents refer to are kept. Without it, imported files are kept in memory. */
  readonly readAsset?: ReadAsset;
  /** Forces a back end. */
  readonly backend?: Backend;
  /** Starts without a preview, for callers that only want stills. */
  readonly paused?: boolean;
  readonly onStatus?: (status: LiveStatus) => void;
  /** Called each time the document's objects, environment or floor have been packed. */
  readonly onScene?: (scene: SceneInfo) => void;
  readonly onNotice?: (notice: Notice) => void;
}

export declare class LiveView {
  /** Draws on `host` if it is a canvas, and otherwise on a canvas that fills it. A crash replaces the canvas, so listen for input on an element around it. */
  constructor(host: HTMLElement, options?: LiveViewOptions);
  readonly status: LiveStatus;
  /** Cheap enough for every pointer move. */
  setDocument(document: SceneDocument): void;
  /** Resolves when the last document set is packed, or rejects with why it cannot be. */
  ready(): Promise<SceneInfo>;
  setPaused(paused: boolean): void;
  setChannel(channel: Channel): void;
  /** Reads a model or a panorama. It leaves the open scene alone. */
  importFiles(files: readonly DroppedFile[], options?: ImportOptions): Promise<Imported>;
  pixelAt(clientX: number, clientY: number): Pixel;
  pick(pixel: Pixel): Promise<Picked | undefined>;
  inspect(pixel: Pixel, sample: number): Promise<Inspection<unknown>>;
  /** In the world; of one object, or of one part of a model. */
  boundsOf(objectId: string, part?: number): Promise<Bounds>;
  /** The picture on screen as a PNG whose longer side is `size`; undefined if there is none yet. */
  thumbnail(size: number): Promise<Blob | undefined>;
  /** Renders the document to a file. Long exports are checkpointed. */
  exportImage(request: ExportRequest, options?: ExportOptions): Promise<ExportedImage>;
  interruptedExport(): Promise<InterruptedExport | undefined>;
  discardInterruptedExport(): Promise<void>;
  /** Renders the document's scene to pixels, as `renderStill` does. */
  renderStill<Output extends StillOutput>(settings: StillSettings, options: StillOptions<Output>): Promise<Still<Output>>;
  dispose(): void;
}
