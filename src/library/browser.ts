// The library for web pages: a live, converging viewport on a canvas.
import type { Camera } from '../camera/camera.ts';
import { IDENTITY, transformPoint, transformVector, type Affine } from '../math/matrix.ts';
import { vec3, type Vec3 } from '../math/vector.ts';
import { LiveView } from '../render/live/page/live-view.ts';
import { assetReader } from '../scene/persistence/assets.ts';
import type { SceneDocument } from '../scene/document.ts';
import { placementOf } from '../scene/editing/placement.ts';
import { isSceneFile, SIGNATURE_END } from '../storage/scene-file-type.ts';
import { attachOrbitControls } from '../ui/orbit-controls.ts';
import type { Backend, CameraOptions, Point } from './types.ts';

export type { Backend, CameraOptions, Point } from './types.ts';

export interface ViewportStatus {
  /** In the picture on screen. */
  readonly samples: number;
  /** Whether it has all its samples. */
  readonly done: boolean;
  /** Undefined until one is chosen. */
  readonly backend: Backend | undefined;
}

export interface MountOptions {
  /** By default, the best that works. */
  readonly backend?: Backend;
  /** Rendering stops at this many samples a pixel. By default 256, or a saved scene's own count. */
  readonly samples?: number;
  /** Whether mouse, touch and keyboard move the camera. They do by default. */
  readonly controls?: boolean;
  readonly onStatus?: (status: ViewportStatus) => void;
  /** Called if rendering becomes impossible. By default the error goes to the console. */
  readonly onError?: (error: Error) => void;
}

export interface Viewport {
  /**
   * Shows a model or a .raystep scene, given as a URL, as one file, or as a model with its side files.
   * If it cannot be opened this rejects, and the picture stays. A later call cancels an earlier one.
   */
  open(source: string | URL | Blob | readonly File[]): Promise<{ readonly warnings: readonly string[] }>;
  /** Throws if nothing is open. */
  setCamera(camera: CameraOptions): void;
  /** Ends the workers. A canvas can be mounted only once. */
  dispose(): void;
}

interface Shown {
  readonly document: SceneDocument;
  readonly assets: ReadonlyMap<string, Uint8Array>;
  readonly fileToWorld: Affine;
}

async function filesOf(source: Parameters<Viewport['open']>[0], signal: AbortSignal): Promise<readonly File[]> {
  if (source instanceof Blob) return [source instanceof File ? source : new File([source], 'model')];
  if (typeof source !== 'string' && !(source instanceof URL)) return [...source];
  const response = await fetch(source, { signal });
  if (!response.ok) throw new Error(`Cannot fetch ${String(source)}: the server answered ${response.status}.`);
  return [new File([await response.blob()], new URL(response.url).pathname.split('/').at(-1) || 'model')];
}

async function read(view: LiveView, files: readonly File[], signal: AbortSignal): Promise<Shown> {
  const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());
  if (files.length === 1 && isSceneFile(files[0].name, await bytesOf(files[0].slice(0, SIGNATURE_END)))) {
    const { readSceneFile } = await import('../storage/scene-file.ts');
    return { ...(await readSceneFile(await bytesOf(files[0]))), fileToWorld: IDENTITY };
  }
  const imported = await view.importFiles(
    files.map((file) => ({ path: file.webkitRelativePath || file.name, file })),
    { signal },
  );
  if (imported.kind !== 'model') throw new Error(`${imported.name} is a panorama, not a model.`);
  return {
    document: imported.document,
    assets: imported.assets,
    fileToWorld: placementOf(imported.document.objects[0]),
  };
}

function vectorOf(point: Point): Vec3 {
  if (point.length !== 3 || !point.every(Number.isFinite))
    throw new RangeError(`Expected three finite numbers, not ${String(point)}.`);
  return vec3(...point);
}

function movedCamera(
  { document: { camera }, fileToWorld }: Shown,
  { eye, target, up, fov = camera.fov }: CameraOptions,
): Camera {
  if (!(fov > 0 && fov < 180)) throw new RangeError(`fov must be between 0 and 180 degrees, not ${fov}.`);
  return {
    ...camera,
    eye: eye ? transformPoint(fileToWorld, vectorOf(eye)) : camera.eye,
    target: target ? transformPoint(fileToWorld, vectorOf(target)) : camera.target,
    up: up ? transformVector(fileToWorld, vectorOf(up)) : camera.up,
    fov,
  };
}

/** Size the canvas with CSS: the picture follows that size and the screen's pixel ratio. */
export function mount(canvas: HTMLCanvasElement, options: MountOptions = {}): Viewport {
  const { backend, samples, controls = true, onStatus, onError = reportError } = options;
  if (samples !== undefined && !(Number.isInteger(samples) && samples > 0))
    throw new RangeError(`samples must be a whole number above 0, not ${samples}.`);
  let assets: ReadonlyMap<string, Uint8Array> = new Map();
  let shown: Shown | undefined;
  let opening = new AbortController();
  let detachControls: (() => void) | undefined;

  const view = new LiveView(canvas, {
    backend,
    readAsset: (hash) => assetReader(assets)(hash),
    onStatus: (status) =>
      onStatus?.({ samples: status.samples, done: status.phase === 'done', backend: status.backend }),
    onNotice({ kind, message }) {
      if (kind === 'fatal') onError(new Error(message));
      // Recovering from a crash puts a copy of the canvas in its place.
      if (kind === 'recovered' && shown) queueMicrotask(attachControls);
    },
  });

  function show(next: Shown): void {
    shown = next;
    assets = next.assets;
    view.setDocument(next.document);
  }

  function current(): Shown {
    if (!shown) throw new Error('Open a model first.');
    return shown;
  }

  const showFrom = (camera: Camera): void => show({ ...current(), document: { ...current().document, camera } });

  function attachControls(): void {
    detachControls?.();
    if (controls)
      detachControls = attachOrbitControls(view.canvas, {
        getCamera: () => current().document.camera,
        setCamera: showFrom,
      });
  }

  return {
    async open(source) {
      opening.abort();
      const { signal } = (opening = new AbortController());
      const { document, ...rest } = await read(view, await filesOf(source, signal), signal);
      signal.throwIfAborted();
      const before = shown;
      show({
        ...rest,
        document: { ...document, sampling: { ...document.sampling, samples: samples ?? document.sampling.samples } },
      });
      const { warnings } = await view.ready().catch((error: unknown) => {
        if (before && !signal.aborted) show(before);
        throw error;
      });
      signal.throwIfAborted();
      attachControls();
      return { warnings };
    },
    setCamera: (camera) => showFrom(movedCamera(current(), camera)),
    dispose() {
      opening.abort();
      detachControls?.();
      view.dispose();
    },
  };
}
