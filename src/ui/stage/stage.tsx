// The picture, and all that floats over it.
import { Focus, Footprints, PanelRight, Pause, Play, Route, Scan } from 'lucide-preact';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { focusing, frameSelection, toggleFocusing } from '../camera/camera-actions.ts';
import { isWalking, toggleWalking, walkingMoves } from '../camera/walk-mode.ts';
import { Button } from '../controls/button.tsx';
import { lazy } from '../controls/lazy.tsx';
import { matching, PLACING } from '../finishing/matching.ts';
import { hasClips } from '../motion/animated.ts';
import { TaskList } from '../notices/task-list.tsx';
import { ToastList } from '../notices/toast-list.tsx';
import { attachOrbitControls } from '../orbit-controls.ts';
import { dialog, panelOpen, tab, toggleInspector, togglePanel } from '../state/layout.ts';
import { paused, startRenderer, togglePause } from '../state/renderer.ts';
import { navigate, settings } from '../state/scene.ts';
import { selectedObject } from '../state/selection.ts';
import { clickRequest } from './click-request.ts';
import { ObjectMarks } from './object-marks.tsx';
import { Poster } from './poster.tsx';
import { StageMessages } from './stage-messages.tsx';
import { composed, fitFrame } from './stage-view.ts';
import './stage.css';
import { Status } from './status.tsx';
import { tapAt } from './tapping.ts';

const PathMarks = lazy(async () => (await import('../inspector/index.ts')).PathMarks);
const PerspectiveLines = lazy(async () => (await import('../finishing/perspective-lines.tsx')).PerspectiveLines);
const Timeline = lazy(async () => (await import('../motion/timeline.tsx')).Timeline);
const HandleBar = lazy(async () => (await import('./handles/handles.tsx')).HandleBar);

function Picture(): VNode {
  const host = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    if (!host.current) return undefined;
    fitFrame(host.current.parentElement!, host.current);
    startRenderer(host.current);
    return attachOrbitControls(host.current, {
      getCamera: () => settings.camera.peek(),
      setCamera: (camera) => navigate(composed(camera)),
      getMoves: () => (matching.peek() ? PLACING : walkingMoves()),
      onTap: tapAt,
    });
  }, []);

  function onKeyDown({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    if (key === 'Enter') tapAt(left + width / 2, top + height / 2);
    if (key === ' ') togglePause();
  }

  return (
    <div
      ref={host}
      class="picture"
      role="application"
      aria-label="Rendered picture"
      aria-description={`${isWalking.value ? 'Arrow keys walk and turn, Escape ends the walk' : 'Arrow keys orbit, with Shift they pan, plus and minus zoom'}, and Enter clicks the middle.`}
      tabIndex={0}
      data-aiming={focusing.value || clickRequest.value !== undefined || tab.value === 'rays'}
      data-transparent={settings.background.value.kind === 'transparent'}
      onKeyDown={onKeyDown}
    />
  );
}

function Tools(): VNode {
  return (
    <div class="tools floating" role="group" aria-label="View tools">
      <Button
        label={paused.value ? 'Resume' : 'Pause'}
        icon={paused.value ? Play : Pause}
        look="icon"
        keys="P"
        onClick={togglePause}
      />
      <Button label="Frame the selection, or all" icon={Scan} look="icon" keys="F" onClick={frameSelection} />
      <Button
        label="Walk"
        icon={Footprints}
        look="icon"
        keys="W"
        aria-pressed={isWalking.value}
        onClick={toggleWalking}
      />
      <Button
        label="Set the focus"
        icon={Focus}
        look="icon"
        keys="C"
        aria-pressed={focusing.value}
        onClick={toggleFocusing}
      />
      <Button
        label="Inspect rays"
        icon={Route}
        look="icon"
        keys="I"
        class="wide-only"
        aria-pressed={tab.value === 'rays'}
        onClick={toggleInspector}
      />
      <Button
        label={panelOpen.value ? 'Hide the panel' : 'Show the panel'}
        icon={PanelRight}
        look="icon"
        keys="\"
        class="wide-only"
        onClick={togglePanel}
      />
    </div>
  );
}

export function Stage(): VNode {
  return (
    <main class="stage">
      <Picture />
      <Poster />
      <svg class="marks" aria-hidden="true">
        {tab.value === 'rays' ? <PathMarks /> : matching.value ? <PerspectiveLines /> : <ObjectMarks />}
      </svg>
      {tab.value !== 'rays' && selectedObject.value?.visible && <HandleBar object={selectedObject.value} />}
      <StageMessages />
      {hasClips.value && <Timeline />}
      <div class="stage-foot">
        <Status />
        <Tools />
      </div>
      <TaskList />
      {!dialog.value && <ToastList />}
    </main>
  );
}
