// Chooses a clip and a moment in it.
import { ChevronDown, CirclePlay, CircleStop } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Button } from '../controls/button.tsx';
import { NumberInput } from '../controls/number-fields.tsx';
import { dialog } from '../state/layout.ts';
import { animated, playing } from './animated.ts';
import { play, setPose, stop } from './playback.ts';
import './timeline.css';

const AT_REST = -1;
/** The places that the slider has between the clip's two ends. */
const STEPS = 200;

export function Timeline(): VNode | null {
  useEffect(() => dialog.subscribe(stop), []);
  if (!animated.value) return null;
  const { object, clips } = animated.value;
  const pose = object.pose && clips[object.pose.clip] ? object.pose : undefined;
  const { clip = 0, time = 0 } = pose ?? {};
  const { duration } = clips[clip];
  const share = duration > 0 ? Math.min(time / duration, 1) : 0;

  function choose(index: number): void {
    const wasPlaying = playing.value;
    stop();
    setPose(index === AT_REST ? undefined : { clip: index, time: 0 });
    if (wasPlaying && index !== AT_REST) play();
  }

  function seek(to: number): void {
    stop();
    setPose({ clip, time: to });
  }

  return (
    <div class="timeline floating" role="group" aria-label={`Timeline of ${object.name}`}>
      <Button
        label={playing.value ? 'Stop the clip' : 'Play the clip'}
        icon={playing.value ? CircleStop : CirclePlay}
        look="icon"
        disabled={duration === 0}
        onClick={playing.value ? stop : play}
      />
      <div class="select">
        <select
          aria-label="Clip"
          value={pose?.clip ?? AT_REST}
          onChange={(event) => choose(Number(event.currentTarget.value))}
        >
          <option value={AT_REST}>At rest</option>
          {clips.map(({ name }, index) => (
            <option key={index} value={index}>
              {name}
            </option>
          ))}
        </select>
        <ChevronDown size={14} aria-hidden="true" />
      </div>
      <input
        type="range"
        aria-label="Time in the clip"
        aria-valuetext={`${time.toFixed(2)} of ${duration.toFixed(2)} seconds`}
        max={STEPS}
        value={Math.round(share * STEPS)}
        disabled={duration === 0}
        style={{ '--filled': `${share * 100}%` }}
        onInput={(event) => seek((duration * event.currentTarget.valueAsNumber) / STEPS)}
      />
      <NumberInput
        label="Seconds"
        value={Number(time.toFixed(2))}
        min={0}
        max={duration}
        step={0.04}
        unit="s"
        onChange={seek}
      />
    </div>
  );
}
