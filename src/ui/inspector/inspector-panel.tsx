// The ray inspector's panel: which sample, its path and its value; and the other views of the picture.
import { ChevronLeft, ChevronRight, Rotate3d, Route, Video } from 'lucide-preact';
import type { VNode } from 'preact';
import type { Camera } from '../../camera/camera.ts';
import { orbit } from '../../camera/orbit.ts';
import { EMPTY_BOUNDS, including } from '../../math/bounds.ts';
import { abs, maxComponent, sub, xyz } from '../../math/vector.ts';
import type { Channel } from '../../render/live/page/live-view.ts';
import { sameJson } from '../../render/live/same-json.ts';
import { frameCamera } from '../../scene/views/framing.ts';
import { Button } from '../controls/button.tsx';
import { Segmented } from '../controls/fields.tsx';
import { NumberInput } from '../controls/number-fields.tsx';
import { formatNumber } from '../controls/number-text.ts';
import { Facts, Section } from '../controls/section.tsx';
import { stageAspect } from '../stage/stage-view.ts';
import { channel, phase, status } from '../state/renderer.ts';
import { edit, MOST_SAMPLES, settings } from '../state/scene.ts';
import { currentStep, inspected, inspectPixel, probe, shotCamera, type Inspected, type Probe } from './inspection.ts';
import './inspector.css';
import { PathSteps } from './path-steps.tsx';
import { Radiance } from './radiance.tsx';
import { MathName } from './symbols.tsx';

const CHANNEL_NAMES: Readonly<Record<Channel, string>> = {
  color: 'Render',
  normals: 'Normals',
  albedo: 'Albedo',
  depth: 'Depth',
  cost: 'BVH cost',
};
/** A replay and a device that took the same turns differ by less than this share. */
const ROUNDING = 0.02;

function ProbeFields({ asked }: { readonly asked: Probe }): VNode {
  const { pixel, sample, from } = asked;
  const change = (values: Partial<Probe>): void => void (probe.value = { ...asked, ...values });
  return (
    <div class="cluster probe">
      <NumberInput
        label="Pixel column i"
        prefix={<MathName name="i" />}
        value={pixel.x + 1}
        min={1}
        max={from.width}
        whole
        onChange={(i) => change({ pixel: { ...pixel, x: i - 1 } })}
      />
      <NumberInput
        label="Pixel row j"
        prefix={<MathName name="j" />}
        value={pixel.y + 1}
        min={1}
        max={from.height}
        whole
        onChange={(j) => change({ pixel: { ...pixel, y: j - 1 } })}
      />
      <NumberInput
        label="Sample"
        prefix={<span>sample</span>}
        value={sample}
        min={0}
        max={MOST_SAMPLES - 1}
        whole
        onChange={(next) => change({ sample: next })}
      />
      <Button
        label="Next"
        title="The pixel’s next sample"
        onClick={() => change({ sample: (sample + 1) % MOST_SAMPLES })}
      />
    </div>
  );
}

const look = (label: string, camera: Camera): void => edit(label, (document) => ({ ...document, camera }));

function lookFromTheSide({ camera, eye, target, path }: Inspected): void {
  const points = [eye, target, ...path.steps.flatMap(({ hit }) => hit?.position ?? [])];
  const beside = { ...orbit(camera, -1.1, 0.15), aperture: 0, projection: 'perspective' as const };
  const shot = shotCamera.value ?? settings.camera.value;
  look('Side view', frameCamera(beside, points.reduce(including, EMPTY_BOUNDS), stageAspect.value * 0.85));
  shotCamera.value = shot;
}

function ViewButton({ shown }: { readonly shown: Inspected }): VNode {
  const home = shotCamera.value ?? shown.camera;
  const label = sameJson(home, shown.camera) ? 'Back to its camera' : 'Back to the shot';
  if (!sameJson(settings.camera.value, home))
    return <Button label={label} icon={Video} onClick={() => look('Camera', home)} />;
  return <Button label="Side view" icon={Rotate3d} onClick={() => lookFromTheSide(shown)} />;
}

function PathSection({ shown }: { readonly shown: Inspected }): VNode {
  const count = shown.path.steps.length + 1;
  const move = (by: number): void => void (currentStep.value = (currentStep.value + by + count) % count);
  const actions = (
    <>
      <ViewButton shown={shown} />
      <Button label="Previous step" icon={ChevronLeft} look="icon" onClick={() => move(-1)} />
      <Button label="Next step" icon={ChevronRight} look="icon" onClick={() => move(1)} />
    </>
  );
  return (
    <Section title="Path" actions={actions}>
      <PathSteps inspected={shown} />
    </Section>
  );
}

function SampleValue({ shown }: { readonly shown: Inspected }): VNode {
  const [replayed, rendered] = [xyz(shown.path.value), xyz(shown.rendered)];
  const parted = maxComponent(abs(sub(replayed, rendered))) > ROUNDING * maxComponent(replayed) + 1e-6;
  return (
    <div
      class="stack"
      role="group"
      aria-label="The sample’s value"
      data-probe={[shown.pixel.x + 1, shown.pixel.y + 1, shown.sample].join()}
    >
      <Facts
        facts={{
          Replayed: <Radiance color={replayed} digits={4} />,
          Rendered: <Radiance color={rendered} digits={4} />,
        }}
      />
      {shown.path.value.w !== 1 && (
        <p class="hint">
          Alpha is {formatNumber(shown.path.value.w, 3)}: the background shows through here, less any shadow on the
          floor.
        </p>
      )}
      {parted && (
        <p class="hint">These differ. The replay is in double precision, and rounding can send a path another way.</p>
      )}
    </div>
  );
}

function Invitation(): VNode {
  const inspectMiddle = (): void =>
    inspectPixel({ x: Math.floor((status.value?.width ?? 0) / 2), y: Math.floor((status.value?.height ?? 0) / 2) });
  return (
    <div class="empty">
      <Route size={28} aria-hidden="true" />
      <h2>Follow a ray</h2>
      <p>Click the picture to see how that pixel’s ray is made, and every bounce it takes.</p>
      <Button label="Inspect the middle pixel" onClick={inspectMiddle} />
    </div>
  );
}

export function InspectorPanel(): VNode {
  const [asked, shown] = [probe.value, inspected.value];
  return (
    <>
      <div class="section stack">
        <Segmented
          label="View"
          value={channel.value}
          options={CHANNEL_NAMES}
          onChange={(next) => (channel.value = next)}
        />
        {asked ? <ProbeFields asked={asked} /> : <Invitation />}
        {asked && (shown ? <SampleValue shown={shown} /> : <progress aria-label="Replaying the sample" />)}
        {asked && !shown && phase.value === 'exporting' && <p class="hint">The replay waits for the export.</p>}
      </div>
      {shown && <PathSection shown={shown} />}
    </>
  );
}
