// A path as a list of steps, of which one is open.
import type { ComponentChildren, VNode } from 'preact';
import { add, luminance, maxComponent, xyz, ZERO, type Vec3 } from '../../math/vector.ts';
import type { PathReplay, ReplayedLight, ReplayedStep } from '../../render/replay.ts';
import { findObject } from '../../scene/edits.ts';
import { formatNumber } from '../controls/number-text.ts';
import { Facts } from '../controls/section.tsx';
import { scene } from '../state/scene.ts';
import { CameraRay } from './camera-ray.tsx';
import { currentStep, type Inspected } from './inspection.ts';
import { Chip, formatVector, Radiance } from './radiance.tsx';

const ENDINGS: Readonly<Record<PathReplay['ending'], string>> = {
  escaped: 'The path left the scene.',
  absorbed: 'The surface scattered nothing, so the path ended.',
  roulette: 'Russian roulette ended the path.',
  'bounce limit': 'The path reached the bounce limit.',
};
const LIGHTS: Readonly<Record<ReplayedLight['kind'], string>> = {
  environment: 'Environment',
  directional: 'Sunlight',
  point: 'Lamp',
  area: 'Glowing surface',
};

const contributionOf = (step: ReplayedStep): Vec3 => add(step.emitted, step.light?.contribution ?? ZERO);

function titleOf({ hit }: ReplayedStep): string {
  if (!hit) return 'Environment';
  return hit.owner ? (findObject(scene.peek(), hit.owner.objectId)?.name ?? 'Deleted object') : 'Floor';
}

function factsOf(step: ReplayedStep): Record<string, ComponentChildren> {
  const { hit, light, lobe } = step;
  const surface = hit && {
    Hit: formatVector(hit.position),
    Normal: formatVector(hit.normal, 2),
    Material: (
      <span>
        <Chip color={hit.albedo} />
        {hit.owner?.materialName || titleOf(step)}
      </span>
    ),
    Lobe: lobe ?? 'None sampled',
    'Light sample': light ? `${LIGHTS[light.kind]}, ${light.shadowed ? 'in shadow' : `pdf ${formatNumber(light.pdf, 3)}`}` : 'None',
  };
  return {
    ...(surface ?? { Direction: formatVector(step.direction) }),
    Throughput: <Radiance color={step.throughput} />,
    ...(hit && maxComponent(step.emitted) > 0 && { 'Own glow': <Radiance color={step.emitted} /> }),
    Contribution: <Radiance color={contributionOf(step)} />,
  };
}

interface StepProps {
  readonly index: number;
  readonly title: string;
  readonly note?: string;
  /** The part of the sample's brightness that was found here. */
  readonly share?: number;
  readonly children: ComponentChildren;
}

function Step({ index, title, note, share, children }: StepProps): VNode {
  const open = index === currentStep.value;
  return (
    <li>
      <button type="button" class="step cluster" aria-expanded={open} onClick={() => (currentStep.value = index)}>
        <span class="step-number">{index === 0 ? 'E' : index}</span>
        <span class="truncate grow">
          {title} <span class="muted">{note}</span>
        </span>
        {share !== undefined && share > 0 && (
          <span class="hint figures" title="Share of the sample’s light">
            {Math.round(share * 100) || '<1'}%
          </span>
        )}
      </button>
      {open && <div class={index === 0 ? 'stack step-body wide' : 'stack step-body'}>{children}</div>}
    </li>
  );
}

export function PathSteps({ inspected }: { readonly inspected: Inspected }): VNode {
  const { steps, ending, value } = inspected.path;
  const total = steps.reduce((sum, step) => sum + luminance(contributionOf(step)), 0);
  // A path that starts on a floor of shadows only can find light that the sample leaves out.
  const shareOf = (step: ReplayedStep): number => (maxComponent(xyz(value)) > 0 ? luminance(contributionOf(step)) / (total || 1) : 0);
  return (
    <>
      <ol class="steps" aria-label="Steps of the path">
        <Step index={0} title="Camera ray">
          <CameraRay inspected={inspected} />
        </Step>
        {steps.map((step, index) => (
          <Step key={index} index={index + 1} title={titleOf(step)} note={step.lobe} share={shareOf(step)}>
            <Facts facts={factsOf(step)} />
          </Step>
        ))}
      </ol>
      <p class="hint">{ENDINGS[ending]}</p>
    </>
  );
}
