// What the stage says when it has no picture to show, is waiting for a click, or is seen for the first time.
import { CircleAlert, FolderOpen } from 'lucide-preact';
import type { VNode } from 'preact';
import { FORMAT_NAMES } from '../../formats/registry.ts';
import { focusing, toggleFocusing } from '../camera/camera-actions.ts';
import { Button } from '../controls/button.tsx';
import { chooseFiles } from '../files/open-files.ts';
import { downloadScene } from '../scenes/saving.ts';
import { isFirstLook } from '../scenes/working-scene.ts';
import { openDialog, tab } from '../state/layout.ts';
import { fatalFault, phase, sceneInfo } from '../state/renderer.ts';
import { objects } from '../state/scene.ts';
import { selectedObject } from '../state/selection.ts';
import { clickRequest, withdrawClickRequest } from './click-request.ts';

function Fault({ message }: { readonly message: string }): VNode {
  return (
    <div class="empty stage-card" role="alert">
      <CircleAlert size={28} aria-hidden="true" />
      <h2>Raystep cannot render here</h2>
      <p>{message}</p>
      <div class="cluster">
        <Button label="Reload" look="primary" onClick={() => location.reload()} />
        <Button label="Download scene" onClick={downloadScene} />
        <Button label="Diagnostic report" onClick={() => openDialog('report')} />
      </div>
    </div>
  );
}

const EmptyScene = (): VNode => (
  <div class="empty stage-card">
    <h2>This scene is empty</h2>
    <p>Drop a {FORMAT_NAMES} file here. It never leaves your device.</p>
    <div class="cluster">
      <Button label="Choose a model…" icon={FolderOpen} look="primary" onClick={() => chooseFiles()} />
      <Button label="Gallery" onClick={() => openDialog('scenes')} />
    </div>
  </div>
);

const Welcome = (): VNode => (
  <div class="prompt welcome floating">
    <span>
      Drag to look around<span class="wide-only">, or drop a model here</span>
    </span>
    <Button label="Choose a model…" onClick={() => chooseFiles()} />
  </div>
);

export function StageMessages(): VNode | null {
  if (fatalFault.value !== undefined) return <Fault message={fatalFault.value} />;
  if (focusing.value)
    return (
      <div class="prompt floating">
        Click what should be sharp <Button label="Cancel" onClick={toggleFocusing} />
      </div>
    );
  if (clickRequest.value)
    return (
      <div class="prompt floating">
        {clickRequest.value.prompt} <Button label="Done" onClick={withdrawClickRequest} />
      </div>
    );
  if (isFirstLook.value && tab.value !== 'rays' && !selectedObject.value) return <Welcome />;
  return objects.value.length === 0 && sceneInfo.value && phase.value !== 'loading' ? <EmptyScene /> : null;
}
