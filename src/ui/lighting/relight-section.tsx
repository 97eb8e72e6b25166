// Changes the strength and colour of each group of lights in the finished picture, with no new samples.
import { RotateCcw } from 'lucide-preact';
import type { VNode } from 'preact';
import type { LightGroup } from '../../scene/document.ts';
import {
  changeGain,
  ENVIRONMENT,
  gainIn,
  gatherLights,
  GROUPS_A_TRACE,
  MOST_LIVE_GROUPS,
} from '../../scene/lighting/light-groups.ts';
import { Button } from '../controls/button.tsx';
import { ColorField, Row, Switch } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { Disclosure, Section } from '../controls/section.tsx';
import { TextInput } from '../controls/text-input.tsx';
import { sceneInfo } from '../state/renderer.ts';
import { edit, editSettings, settings } from '../state/scene.ts';

/** A scene with more lights than this is for the command to sort out. */
const MOST_LISTED = 64;

export const groupCaption = (name: string): string => (name === ENVIRONMENT ? 'Environment' : name);

export const litGroups = (): LightGroup[] =>
  (sceneInfo.value?.lightGroups ?? []).filter(({ lights }) => lights.length > 0).slice(0, MOST_LISTED);

function GainFields({ name }: { readonly name: string }): VNode {
  const { strength, color } = gainIn(settings.display.value, name);
  const caption = groupCaption(name);
  return (
    <div class="stack" role="group" aria-label={caption}>
      <Slider
        label={caption}
        value={strength}
        range={[0, 8]}
        max={1e6}
        curve={3}
        step={0.1}
        unit="×"
        onChange={(next) => edit('Relight', changeGain(name, { strength: next }))}
      />
      <ColorField label="Tint" value={color} onChange={(next) => edit('Relight', changeGain(name, { color: next }))} />
    </div>
  );
}

function Grouping({ groups }: { readonly groups: readonly LightGroup[] }): VNode {
  const members = groups.flatMap(({ name, lights }) => lights.map((light) => ({ light, name })));
  return (
    <Disclosure title="Groups">
      <p class="hint">Lights that are given one name change together, and share a pass.</p>
      {members.slice(0, MOST_LISTED).map(({ light, name }) => (
        <Row key={light} label={groupCaption(light)}>
          <label class="field grow">
            <TextInput
              label={`Group of ${groupCaption(light)}`}
              text={name === light ? '' : name}
              placeholder="Its own"
              maxLength={200}
              parse={(typed) => typed.trim()}
              onChange={(next) => edit('Group lights', gatherLights([light], next))}
            />
          </label>
        </Row>
      ))}
    </Disclosure>
  );
}

function Mixer(): VNode {
  const groups = litGroups();
  return (
    <>
      {groups.map(({ name }) => (
        <GainFields key={name} name={name} />
      ))}
      {groups.length > GROUPS_A_TRACE && (
        <p class="hint">
          Every {GROUPS_A_TRACE} groups take as long as one render, so fewer are quicker.
          {groups.length > MOST_LIVE_GROUPS &&
            ` The ${MOST_LIVE_GROUPS} strongest are ready; the first change to another renders again.`}
        </p>
      )}
      {settings.floor.value.kind === 'shadow' && <p class="hint">The floor’s shadow stays as it was rendered.</p>}
      {groups.some(({ lights }, index) => index > 0 || lights.length > 1) && <Grouping groups={groups} />}
    </>
  );
}

export function RelightSection(): VNode {
  const { lightMix } = settings.display.value;
  const reset = (): void => editSettings('Reset lights', 'display', { lightMix: [] });
  return (
    <Section title="Relight" actions={lightMix?.[0] && <Button label="Reset" icon={RotateCcw} onClick={reset} />}>
      <Switch
        label="Mix lights without rendering again"
        value={lightMix !== undefined}
        onChange={(on) => editSettings('Mix lights', 'display', { lightMix: on ? [] : undefined })}
      />
      {lightMix && <Mixer />}
    </Section>
  );
}
