// One material: presets, the few settings that matter most, and the rest folded away.
import type { VNode } from 'preact';
import { degrees, radians } from '../../math/scalar.ts';
import { maxComponent, ONE, splat } from '../../math/vector.ts';
import type { MaterialEdit } from '../../scene/materials/scene-material.ts';
import { changeMaterial } from '../../scene/editing/edits.ts';
import { sizedFor } from '../../scene/materials/material-presets.ts';
import type { MaterialFactors } from '../../scene/material.ts';
import { ColorField, SegmentedField, Switch, type FieldProps } from '../controls/fields.tsx';
import { NumberField, Slider } from '../controls/number-fields.tsx';
import { Disclosure } from '../controls/section.tsx';
import { edit, settings } from '../state/scene.ts';
import { MaterialPresets } from './material-presets.tsx';
import { comfortableSize } from './placing.ts';

interface MaterialEditorProps {
  readonly objectId: string;
  readonly index: number;
  readonly factors: MaterialFactors & MaterialEdit;
  /** Whether the file gives it textures. */
  readonly textured?: boolean;
}

/** What a material needs for light to get in and be scattered. */
function cloudiness(
  { transmission, diffuseTransmission, attenuationColor, attenuationDistance }: MaterialFactors,
  size: number,
): MaterialEdit {
  const attenuates =
    attenuationDistance > 0 && Math.min(attenuationColor.x, attenuationColor.y, attenuationColor.z) < 1;
  return {
    solid: true,
    ...(transmission + diffuseTransmission === 0 && { diffuseTransmission: 1 }),
    ...(!attenuates && { attenuationColor: splat(0.4), attenuationDistance: size / 5 }),
  };
}

export function MaterialEditor({ objectId, index, factors, textured }: MaterialEditorProps): VNode {
  const change = (label: string, values: MaterialEdit): void => edit(label, changeMaterial(objectId, index, values));
  /** `also` holds what else must be set for the change to show. */
  const field = <Key extends keyof MaterialFactors>(
    key: Key,
    label: string,
    also?: MaterialEdit,
  ): FieldProps<MaterialFactors[Key]> => ({
    label,
    value: factors[key],
    onChange: (value) => change(label, { ...also, [key]: value }),
  });
  const size = (): number => comfortableSize(settings.camera.peek());
  const glows = maxComponent(factors.emissive) > 0;

  return (
    <>
      <MaterialPresets
        current={factors}
        onChoose={(label, preset) => change(label, { ...sizedFor(preset, 3 * size()), untextured: true })}
      />
      {textured && (
        <Switch
          label="Use the file’s textures"
          value={!factors.untextured}
          onChange={(on) => change('Textures', { untextured: !on })}
        />
      )}
      <ColorField {...field('baseColor', 'Colour')} />
      <Slider {...field('roughness', 'Roughness')} />
      <Slider {...field('metallic', 'Metal')} />
      <div>
        <Disclosure title="Glass">
          <Slider {...field('transmission', 'Transmission')} />
          <Slider {...field('ior', 'Refractive index')} range={[1, 3]} max={10} />
          <Switch {...field('solid', 'Solid, not a thin sheet')} />
          <Slider {...field('dispersion', 'Dispersion')} range={[0, 2]} max={20} />
          <ColorField
            {...field('attenuationColor', 'Tint', { attenuationDistance: factors.attenuationDistance || size() })}
          />
          <NumberField {...field('attenuationDistance', 'Tint depth')} min={0} />
        </Disclosure>
        <Disclosure title="Translucency">
          <Slider {...field('diffuseTransmission', 'Translucency')} />
          <ColorField {...field('diffuseTransmissionColor', 'Glow-through colour')} />
          <ColorField {...field('scatterColor', 'Cloud colour', cloudiness(factors, size()))} />
          {maxComponent(factors.scatterColor) > 0 && (
            <>
              <NumberField {...field('attenuationDistance', 'Cloud depth')} min={0} />
              <Slider {...field('scatterAnisotropy', 'Forward scatter')} range={[-0.9, 0.9]} min={-1} max={1} />
            </>
          )}
          <p class="hint">A cloud colour other than black makes a solid milky within.</p>
        </Disclosure>
        <Disclosure title="Glow">
          <Slider
            {...field('emissiveStrength', 'Glow strength', glows ? {} : { emissive: ONE })}
            value={glows ? factors.emissiveStrength : 0}
            range={[0, 100]}
            max={1e9}
            curve={3}
            step={0.5}
          />
          <ColorField {...field('emissive', 'Glow colour')} />
          <Switch {...field('unlit', 'Unlit')} />
        </Disclosure>
        <Disclosure title="Coat and sheen">
          <Slider {...field('clearcoat', 'Clear coat')} />
          <Slider {...field('clearcoatRoughness', 'Coat roughness')} />
          <ColorField {...field('sheenColor', 'Sheen')} />
          <Slider {...field('sheenRoughness', 'Sheen roughness')} />
          <Slider {...field('iridescence', 'Iridescence')} />
          <Slider
            {...field('iridescenceThicknessMax', 'Film thickness')}
            range={[0, 1200]}
            step={10}
            unit="nm"
            digits={4}
          />
          <Slider {...field('iridescenceIor', 'Film index')} range={[1, 3]} />
        </Disclosure>
        <Disclosure title="Reflection">
          <Slider {...field('specular', 'Specular')} />
          <ColorField {...field('specularColor', 'Specular tint')} />
          <Slider {...field('anisotropy', 'Anisotropy')} />
          <Slider
            label="Grain angle"
            value={degrees(factors.anisotropyRotation)}
            range={[0, 180]}
            step={1}
            unit="°"
            onChange={(angle) => change('Grain angle', { anisotropyRotation: radians(angle) })}
          />
          {textured && <Slider {...field('normalScale', 'Normal map')} range={[0, 3]} min={-10} max={10} />}
        </Disclosure>
        <Disclosure title="Opacity">
          <Slider {...field('alpha', 'Opacity', factors.alphaMode === 'opaque' ? { alphaMode: 'blend' } : {})} />
          <SegmentedField
            {...field('alphaMode', 'Mode')}
            options={{ opaque: 'Opaque', mask: 'Mask', blend: 'Blend' }}
          />
          {factors.alphaMode === 'mask' && <Slider {...field('alphaCutoff', 'Cut-off')} />}
          <Switch {...field('doubleSided', 'Double-sided')} />
        </Disclosure>
      </div>
    </>
  );
}
