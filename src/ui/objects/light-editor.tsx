// A light's kind, colour, strength and shape.
import { Crosshair, FileUp, Sparkle, X } from 'lucide-preact';
import type { VNode } from 'preact';
import type { Lamp, LightObject } from '../../scene/document.ts';
import { changeLamp, changeTransform, type Edit } from '../../scene/editing/edits.ts';
import { hasArea, TEMPERATURES } from '../../scene/lighting/lamps.ts';
import { Button } from '../controls/button.tsx';
import { ColorField, Row, Segmented, Switch } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { Section } from '../controls/section.tsx';
import { clickRequest } from '../stage/click-request.ts';
import { viewHeight } from '../stage/projection.ts';
import { edit, settings } from '../state/scene.ts';
import { fittingIntensity, fittingLampSize } from './adding.ts';
import { aimAtTarget, chooseProfile, HIGHLIGHT_PROMPT, placeHighlight } from './light-actions.ts';

interface LightProps {
  readonly object: LightObject;
}

/** In kelvin: that of photographers' lamps that are balanced for daylight. */
const DAYLIGHT = 5600;

const change = ({ id }: LightObject, label: string, values: Partial<Lamp>): void => edit(label, changeLamp(id, values));

function setType({ id, light, transform: { position } }: LightObject, type: Lamp['type']): void {
  // Sunlight does not fall off with distance, so the same number would mean another brightness.
  const intensity = (light.intensity * fittingIntensity(type, position)) / fittingIntensity(light.type, position);
  const resize: Edit =
    hasArea(type) && !hasArea(light.type) ? changeTransform(id, { scale: fittingLampSize() }) : (same) => same;
  edit('Kind of light', (document) => resize(changeLamp(id, { type, intensity })(document)));
}

function ConeFields({ object }: LightProps): VNode {
  const { innerAngle, outerAngle } = object.light;
  const softness = 1 - innerAngle / (outerAngle || 1);
  return (
    <>
      <Slider
        label="Half angle"
        value={outerAngle}
        range={[1, 90]}
        step={1}
        unit="°"
        onChange={(angle) => change(object, 'Half angle', { outerAngle: angle, innerAngle: angle * (1 - softness) })}
      />
      <Slider
        label="Soft edge"
        value={softness}
        onChange={(value) => change(object, 'Soft edge', { innerAngle: outerAngle * (1 - value) })}
      />
    </>
  );
}

function AreaFields({ object }: LightProps): VNode {
  const {
    id,
    light,
    transform: { scale },
  } = object;
  const reach = 3 * viewHeight(settings.camera.peek());
  const side = (label: string, value: number, axes: readonly ('x' | 'y')[]): VNode => (
    <Slider
      label={label}
      value={Math.abs(value)}
      range={[reach / 1000, reach]}
      min={reach / 1e6}
      max={1e12}
      curve={2}
      step={reach / 100}
      onChange={(size) =>
        edit(
          label,
          changeTransform(id, { scale: { ...scale, ...Object.fromEntries(axes.map((axis) => [axis, size])) } }),
        )
      }
    />
  );
  return (
    <>
      {light.type === 'disc'
        ? side('Diameter', scale.x, ['x', 'y'])
        : [side('Width', scale.x, ['x']), side('Height', scale.y, ['y'])]}
      <Switch
        label="Hide from the camera"
        value={light.hiddenFromCamera ?? false}
        onChange={(hiddenFromCamera) => change(object, 'Hide from the camera', { hiddenFromCamera })}
      />
    </>
  );
}

function ProfileField({ object }: LightProps): VNode {
  const { profile } = object.light;
  if (!profile) {
    return (
      <Row label="Beam">
        <Button
          label="IES profile…"
          icon={FileUp}
          title="Shape the beam as a manufacturer measured it"
          onClick={chooseProfile}
        />
      </Row>
    );
  }
  return (
    <Row label="Beam">
      <span class="grow truncate">{profile.name}</span>
      <Button
        label="Remove the profile"
        icon={X}
        look="icon"
        onClick={() => change(object, 'IES profile', { profile: undefined })}
      />
    </Row>
  );
}

export function LightEditor({ object }: LightProps): VNode {
  const { type, color, temperature, intensity, profile } = object.light;
  const fitting = fittingIntensity(type, object.transform.position);
  return (
    <Section title="Light">
      <Segmented
        label="Kind of light"
        value={type}
        options={{ rectangle: 'Softbox', disc: 'Disc', point: 'Point', spot: 'Spot', directional: 'Sun' }}
        onChange={(next) => setType(object, next)}
      />
      <div class="cluster">
        <Button
          label="Place highlight"
          icon={Sparkle}
          title="Click on the model, and the light moves to shine back from there"
          aria-pressed={clickRequest.value?.prompt === HIGHLIGHT_PROMPT}
          onClick={() => placeHighlight(object)}
        />
        {(type !== 'point' || profile) && (
          <Button label="Aim at target" icon={Crosshair} onClick={() => aimAtTarget(object)} />
        )}
      </div>
      <Slider
        label="Intensity"
        value={intensity}
        range={[0, 10 * fitting]}
        max={1e15}
        curve={3}
        step={fitting / 10}
        onChange={(next) => change(object, 'Intensity', { intensity: next })}
      />
      {hasArea(type) && <AreaFields object={object} />}
      {type === 'spot' && <ConeFields object={object} />}
      {(type === 'point' || type === 'spot') && <ProfileField object={object} />}
      <ColorField label="Colour" value={color} onChange={(next) => change(object, 'Colour', { color: next })} />
      <Switch
        label="Colour temperature"
        value={temperature !== undefined}
        onChange={(on) => change(object, 'Colour temperature', { temperature: on ? DAYLIGHT : undefined })}
      />
      {temperature !== undefined && (
        <Slider
          label="Kelvin"
          value={temperature}
          range={TEMPERATURES}
          step={100}
          digits={5}
          whole
          onChange={(next) => change(object, 'Kelvin', { temperature: next })}
        />
      )}
    </Section>
  );
}
