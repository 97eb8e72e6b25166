// Draws the page, brings back the last scene, and starts all that watches it.
import { render } from 'preact';
import { followWalking } from '../camera/walk-mode.ts';
import { offerToResumeExports } from '../export/resuming.ts';
import { fromFiles } from '../files/gather.ts';
import { openFiles, watchFiles } from '../files/open-files.ts';
import { followProbe } from '../inspector/inspection.ts';
import { keepExposed } from '../lighting/auto-exposure.ts';
import { onLaunchFiles } from '../pwa/index.ts';
import { watchForLongWaits } from '../report/slow-notice.ts';
import { keepScene, restoreScene } from '../scenes/working-scene.ts';
import { clearAroundPoster, retirePoster } from '../stage/poster.tsx';
import { showScenes } from '../state/renderer.ts';
import { endGesture, sceneName } from '../state/scene.ts';
import { trackSelection } from '../state/selection.ts';
import { startAppNotices } from './app-notices.ts';
import { App } from './app.tsx';
import { closeDialogsOnBack } from './back-button.ts';
import { ignoreStrayClicks } from './double-clicks.ts';
import { runShortcut } from './shortcuts.ts';
import { followTheme } from './theme.ts';

/** Every action of the user begins or ends with one of these, so each action is one step of undo. */
function watchGestures(): void {
  addEventListener('pointerdown', endGesture, { capture: true });
  addEventListener('keydown', (event) => event.repeat || endGesture(), { capture: true });
  for (const type of ['click', 'change', 'drop']) addEventListener(type, endGesture);
}

export async function start(root: HTMLElement): Promise<void> {
  followTheme();
  clearAroundPoster(root);
  // What the user did before the last scene is back would be overwritten by it.
  root.inert = true;
  render(<App />, root);
  startAppNotices();
  watchForLongWaits();
  await restoreScene().finally(() => (root.inert = false));

  retirePoster();
  showScenes();
  keepExposed();
  keepScene();
  watchFiles();
  trackSelection();
  followWalking();
  followProbe();
  watchGestures();
  ignoreStrayClicks();
  closeDialogsOnBack();
  addEventListener('keydown', runShortcut);
  sceneName.subscribe((name) => (document.title = `${name} · Raystep`));
  onLaunchFiles((files) => openFiles(fromFiles(files)));
  await offerToResumeExports();
}
