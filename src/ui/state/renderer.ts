// The page's one live view, and what it reports.
import { batch, computed, signal } from '@preact/signals';
import { BACKENDS, type Backend } from '../../render/device.ts';
import {
  LiveView,
  type Channel,
  type LiveStatus,
  type ModelInfo,
  type Notice,
  type SceneInfo,
} from '../../render/live/page/live-view.ts';
import { sameJson } from '../../render/live/same-json.ts';
import type { ModelObject, SceneObject } from '../../scene/document.ts';
import { dismiss, notify, warnAboutScene } from '../notices/toasts.ts';
import { readPreference, writePreference } from './preferences.ts';
import { history, scene, sitting, undo } from './scene.ts';
import { storage } from './storage.ts';

const SCENE_TOPIC = 'scene fault';

export const status = signal<LiveStatus>();
export const phase = computed(() => status.value?.phase ?? 'starting');
export const backend = computed(() => status.value?.backend);
export const sceneInfo = signal<SceneInfo>();
const shownObjects = signal<readonly SceneObject[]>([]);
/** Why nothing can be rendered, if that is so. */
export const fatalFault = signal<string>();
export const paused = signal(false);
export const channel = signal<Channel>('color');

/** The most rendered pixels across a CSS pixel. It is a matter of this device, so it is not in the document. */
const PIXEL_RATIOS = { low: 0.5, standard: 1, full: Infinity };
type Sharpness = keyof typeof PIXEL_RATIOS;
export const sharpness = signal(
  (Object.keys(PIXEL_RATIOS) as Sharpness[]).find((name) => name === readPreference('sharpness')) ?? 'full',
);

let view: LiveView | undefined;

export function liveView(): LiveView {
  if (!view) throw new Error('The renderer has not started yet.');
  return view;
}

/** Undefined until the model has been read from the very files that it now has. */
export function infoOf({ source }: ModelObject): ModelInfo | undefined {
  const shown = shownObjects.value.find((object) => object.kind === 'model' && sameJson(object.source, source));
  return shown && sceneInfo.value?.models[shown.id];
}

export const journal = (): readonly string[] => view?.journal ?? [];

export function togglePause(): void {
  paused.value = !paused.value;
}

function forcedBackend(): Backend | undefined {
  const asked = new URLSearchParams(location.search).get('backend');
  const backend = BACKENDS.find((name) => name === asked);
  if (asked && !backend)
    notify({
      title: `There is no back end called “${asked}”`,
      details: [`Choose from ${BACKENDS.join(', ')}.`],
      tone: 'warning',
    });
  return backend;
}

function onStatus(now: LiveStatus): void {
  // Back ends that failed are tried again with the next scene.
  if (now.frames > (status.peek()?.frames ?? 0)) fatalFault.value = undefined;
  status.value = now;
}

function onNotice({ kind, message }: Notice): void {
  if (kind === 'fatal') fatalFault.value = message;
  else if (kind === 'recovered') notify({ title: message, tone: 'warning' });
  else {
    const actions = history.value.past.length > 0 ? [{ label: 'Undo', run: undo }] : [];
    notify({ title: 'This scene cannot be shown', details: [message], tone: 'error', topic: SCENE_TOPIC, actions });
  }
}

function onScene(info: SceneInfo): void {
  warnAboutScene(info.warnings.filter((warning) => !sceneInfo.value?.warnings.includes(warning)));
  dismiss(SCENE_TOPIC);
  batch(() => {
    sceneInfo.value = info;
    shownObjects.value = liveView().shownDocument?.objects ?? [];
  });
}

/** The workers start at once, while the scene to show is still being read. */
export function startRenderer(host: HTMLElement): void {
  const started = new LiveView(host, {
    readAsset: storage.assets.read,
    backend: forcedBackend(),
    onStatus,
    onScene,
    onNotice,
  });
  view = started;
  status.value = started.status;
  paused.subscribe((value) => started.setPaused(value));
  sharpness.subscribe((value) => {
    started.setMaxPixelRatio(PIXEL_RATIOS[value]);
    writePreference('sharpness', value);
  });
  channel.subscribe((value) => started.setChannel(value));
}

export function showScenes(): void {
  scene.subscribe((document) => liveView().setDocument(document));
  sitting.subscribe(() => (paused.value = false));
}
