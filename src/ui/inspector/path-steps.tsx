// A path as a list of steps, of which one is open.
import type { ComponentChildren, VNode } from 'preact';
import { add, luminance, maxComponent, xyz, ZERO, type Vec3 } from '../../math/vector.ts';
import type { PathReplay, ReplayedLight, ReplayedStep } from '../../render/replay.ts';
import { findObject } from '../../scene/editing/edits.ts';
import { formatCount, formatNumber } from '../controls/number-text.ts';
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

const contributionOf = (step: ReplayedStep): Vec3 =>
  add(add(step.emitted, step.caustic), step.light?.contribution ?? ZERO);

const LOBES: Readonly<Record<string, string | undefined>> = {
  diffuseTransmission: 'diffuse transmission',
  particle: 'scattering',
};

const lobeOf = ({ lobe }: ReplayedStep): string | undefined => lobe && (LOBES[lobe] ?? lobe);

function describeLight(light: ReplayedLight | undefined): string {
  if (!light) return 'None';
  if (light.shadowed) return `${LIGHTS[light.kind]}, in shadow`;
  const way = light.crossings > 0 ? `, through ${formatCount(light.crossings, 'glass surface')}` : '';
  return `${LIGHTS[light.kind]}${way}, pdf ${formatNumber(light.pdf, 3)}`;
}

/** A word on the steps that are not a plain bounce. */
function explanationOf(
  { particle, caustic, light, lobe, ior }: ReplayedStep,
  next: ReplayedStep | undefined,
): string | undefined {
  if (particle === 'fog')
    return 'A droplet stopped the ray. It aims at a light, as a surface does, and that is what draws shafts.';
  if (particle) return 'One step of a random walk inside the solid. These steps are not bounces.';
  if (maxComponent(caustic) > 0)
    return 'Photons that came through glass or off a mirror landed around this point. Their density gives the caustic.';
  if (light && !light.shadowed && light.crossings > 0)
    return 'This glass hardly turns light, so the shadow ray goes through it, less what it reflects and tints.';
  if (lobe !== 'transmission' || !next || next.ior === ior) return undefined;
  return `Refraction from an index of ${formatNumber(ior, 3)} into one of ${formatNumber(next.ior, 3)}.`;
}

function titleOf({ hit, particle }: ReplayedStep): string {
  if (!hit) return 'Environment';
  if (particle) return particle === 'fog' ? 'Fog' : 'Inside';
  return hit.owner ? (findObject(scene.peek(), hit.owner.objectId)?.name ?? 'Deleted object') : 'Floor';
}

function factsOf(step: ReplayedStep): Record<string, ComponentChildren> {
  const { hit, light, particle, ior, caustic } = step;
  const surface = hit && {
    Hit: formatVector(hit.position),
    ...(!particle && { Normal: formatVector(hit.normal, 2) }),
    Material: (
      <span>
        <Chip color={hit.albedo} />
        {hit.owner?.materialName || titleOf(step)}
      </span>
    ),
    Lobe: lobeOf(step) ?? 'None sampled',
    'Light sample': describeLight(light),
  };
  return {
    ...(surface ?? { Direction: formatVector(step.direction) }),
    ...(ior !== 1 && { Medium: `Index ${formatNumber(ior, 3)}` }),
    Throughput: <Radiance color={step.throughput} />,
    ...(hit && maxComponent(step.emitted) > 0 && { 'Own glow': <Radiance color={step.emitted} /> }),
    ...(maxComponent(caustic) > 0 && { Caustic: <Radiance color={caustic} /> }),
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
  const explanations = steps.map((step, index) => explanationOf(step, steps.at(index + 1)));
  const total = steps.reduce((sum, step) => sum + luminance(contributionOf(step)), 0);
  // A path that starts on a floor of shadows only can find light that the sample leaves out.
  const shareOf = (step: ReplayedStep): number =>
    maxComponent(xyz(value)) > 0 ? luminance(contributionOf(step)) / (total || 1) : 0;
  return (
    <>
      <ol class="steps" aria-label="Steps of the path">
        <Step index={0} title="Camera ray">
          <CameraRay inspected={inspected} />
        </Step>
        {steps.map((step, index) => (
          <Step key={index} index={index + 1} title={titleOf(step)} note={lobeOf(step)} share={shareOf(step)}>
            <Facts facts={factsOf(step)} />
            {explanations[index] && <p class="hint">{explanations[index]}</p>}
          </Step>
        ))}
      </ol>
      <p class="hint">{ENDINGS[ending]}</p>
    </>
  );
}
