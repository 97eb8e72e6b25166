// How far the picture has come, and what is rendering it.
import type { ComponentChildren, VNode } from 'preact';
import type { LiveStatus } from '../../render/live/page/live-view.ts';
import { playing } from '../motion/animated.ts';
import { status } from '../state/renderer.ts';
import { settings } from '../state/scene.ts';

const BACKEND_NAMES = { webgpu: 'WebGPU', webgl2: 'WebGL 2', webasm: 'WebAssembly', cpu: 'JavaScript' };

export function describeBackend({ backend, software, threads }: LiveStatus): string {
  if (!backend) return '';
  if (backend === 'webasm') return `${BACKEND_NAMES.webasm}, ${threads === 1 ? 'one thread' : `${threads} threads`}`;
  return software ? `${BACKEND_NAMES[backend]}, emulated` : BACKEND_NAMES[backend];
}

/** A narrow stage has room only for the figures. */
const Count = ({ count }: { readonly count: number }): VNode => (
  <>
    {count.toLocaleString('en')}
    <span class="noun">{count === 1 ? ' sample' : ' samples'}</span>
  </>
);

const WORDS = {
  starting: 'Starting…',
  loading: 'Loading…',
  compiling: 'Preparing…',
  exporting: 'Exporting…',
  failed: 'Stopped',
};

function describeProgress({ phase, samples }: LiveStatus, target: number): ComponentChildren {
  if (phase === 'done') return <Count count={samples} />;
  if (phase === 'paused') return samples === 0 ? 'Paused' : ['Paused at ', <Count count={samples} />];
  if (phase !== 'rendering') return WORDS[phase];
  return samples === 0 ? 'Preview' : [`${samples.toLocaleString('en')} of `, <Count count={target} />];
}

export function Status(): VNode | null {
  const now = status.value;
  if (!now) return null;
  const target = settings.sampling.value.samples;
  const waiting = playing.value !== undefined || ['starting', 'loading', 'compiling', 'exporting'].includes(now.phase);
  const share = waiting ? 0.3 : now.phase === 'done' ? 1 : Math.min(now.samples / target, 1);
  return (
    <div class="status floating" data-samples={now.samples} data-backend={now.backend} data-phase={now.phase}>
      <svg class={waiting ? 'ring waiting' : 'ring'} viewBox="0 0 16 16" aria-hidden="true">
        <circle cx="8" cy="8" r="6" />
        <circle cx="8" cy="8" r="6" pathLength={1} stroke-dasharray={`${share} 1`} />
      </svg>
      <span class="figures">{playing.value ? 'Playing' : describeProgress(now, target)}</span>
      <span class="backend muted truncate">{describeBackend(now)}</span>
    </div>
  );
}
