// The camera in a photographer's terms: focal length, f-number, shift and eye height.
import type { VNode } from 'preact';
import { focalLengthOf, fovFor, stopOrRadius } from '../../camera/lens.ts';
import { moveBy } from '../../camera/walk.ts';
import { isEmpty, radiusOf } from '../../math/bounds.ts';
import { vec2, vec3 } from '../../math/vector.ts';
import { SHAPE_UNIT, UNITS } from '../../scene/parts/unit-names.ts';
import { Switch } from '../controls/fields.tsx';
import { NumberField, Slider } from '../controls/number-fields.tsx';
import { formatNumber } from '../controls/number-text.ts';
import { Disclosure } from '../controls/section.tsx';
import { worldUnit } from '../parts/real-sizes.ts';
import { stageAspect } from '../stage/stage-view.ts';
import { sceneInfo } from '../state/renderer.ts';
import { editSettings, settings } from '../state/scene.ts';

/** A room whose file states no unit is taken to be in metres, or else in centimetres. */
function metersPerUnit(): number {
  const bounds = sceneInfo.value?.bounds;
  const ofRoom = settings.camera.value.walking && bounds ? (radiusOf(bounds) > 100 ? UNITS.cm : UNITS.m) : undefined;
  return worldUnit('if stated') ?? ofRoom ?? worldUnit('or guessed') ?? SHAPE_UNIT;
}

export function LensFields(): VNode {
  const camera = settings.camera.value;
  const { shift = vec2(0, 0) } = camera;
  const shiftField = (axis: 'x' | 'y', label: string): VNode => (
    <Slider
      label={label}
      value={100 * shift[axis]}
      range={[-50, 50]}
      min={-1000}
      max={1000}
      step={1}
      unit="%"
      onChange={(percent) => editSettings('Lens shift', 'camera', { shift: { ...shift, [axis]: percent / 100 } })}
    />
  );
  return (
    <>
      {camera.projection === 'perspective' && (
        <NumberField
          label="Focal length"
          value={focalLengthOf(camera, stageAspect.value)}
          min={2}
          max={5000}
          step={1}
          digits={3}
          unit="mm"
          onChange={(length) =>
            editSettings('Focal length', 'camera', { fov: fovFor(camera, stageAspect.value, length) })
          }
        />
      )}
      <Switch
        label="Keep verticals upright"
        value={camera.level === true}
        onChange={(level) => editSettings('Upright verticals', 'camera', { level })}
      />
      <Disclosure title="Lens shift">
        {shiftField('x', 'Shift right')}
        {shiftField('y', 'Shift up')}
      </Disclosure>
    </>
  );
}

export function StopField(): VNode {
  const camera = settings.camera.value;
  const convert = (given: number): number =>
    given && stopOrRadius(given, focalLengthOf(camera, stageAspect.value), metersPerUnit());
  return (
    <NumberField
      label="f-number"
      prefix={<span>f/</span>}
      value={convert(camera.aperture)}
      min={0}
      digits={3}
      onChange={(stop) => editSettings('Aperture', 'camera', { aperture: convert(stop) })}
    />
  );
}

/** Above the scene's lowest point. The camera goes on looking the same way while walking, and else at its target. */
export function EyeHeightField(): VNode | null {
  const [camera, bounds] = [settings.camera.value, sceneInfo.value?.bounds];
  if (!bounds || isEmpty(bounds)) return null;
  const unit = metersPerUnit();
  function raise(meters: number): void {
    const { eye, target } = moveBy(camera, vec3(0, bounds!.min.y + meters / unit - camera.eye.y, 0));
    editSettings('Eye height', 'camera', camera.walking ? { eye, target } : { eye });
  }
  const isGuessed = worldUnit('if stated') === undefined && worldUnit('or guessed') !== undefined;
  return (
    <>
      <NumberField
        label="Eye height"
        value={unit * (camera.eye.y - bounds.min.y)}
        step={0.05}
        digits={3}
        unit="m"
        onChange={raise}
      />
      {isGuessed && (
        <p class="hint">
          The scene is taken to be {formatNumber(unit * (bounds.max.y - bounds.min.y), 3)} m tall. If it is not, select
          the model and set its Units.
        </p>
      )}
    </>
  );
}
