// What only an imported model has: an up axis, several materials, parts and lights of its own.
import { RotateCcw } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ModelInfo } from '../../render/live/page/live-view.ts';
import type { ModelObject } from '../../scene/document.ts';
import { changeModel, resetMaterial, showInModel } from '../../scene/editing/edits.ts';
import { Button } from '../controls/button.tsx';
import { Row, Segmented, SelectField, Switch } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { formatCount } from '../controls/number-text.ts';
import { Disclosure, Facts, Section } from '../controls/section.tsx';
import { chooseFilesFor } from '../files/open-files.ts';
import { edit } from '../state/scene.ts';
import { select, selection } from '../state/selection.ts';
import { MaterialEditor } from './material-editor.tsx';
import { setUpAxis } from './object-actions.ts';

interface ModelProps {
  readonly model: ModelObject;
  readonly info: ModelInfo;
}

/** A model can have thousands of parts, so they are listed this many at a time. */
const PAGE = 50;

export function UpAxisField({ model, info }: ModelProps): VNode {
  return (
    <Row label="Up axis" layout="vector">
      <Segmented
        label="Up axis"
        value={model.upAxis}
        options={{ y: 'Y up', z: 'Z up' }}
        onChange={(axis) => setUpAxis(model, info, axis)}
      />
    </Row>
  );
}

export function ModelMaterials({ model, info: { materials } }: ModelProps): VNode | null {
  const index = Math.min(selection.value?.material ?? 0, materials.length - 1);
  if (index < 0) return null;
  const changes = model.materials[index];
  const names = Object.fromEntries(materials.map(({ name }, each) => [each, name || `Material ${each + 1}`]));
  const reset = (
    <Button
      label="Reset"
      icon={RotateCcw}
      look="quiet"
      title="Back to the file’s material"
      onClick={() => edit('Reset material', resetMaterial(model.id, index))}
    />
  );
  return (
    <Section title="Material" actions={changes && reset}>
      {materials.length > 1 && (
        <SelectField
          label="Editing"
          value={String(index)}
          options={names}
          onChange={(chosen) => select(model.id, Number(chosen))}
        />
      )}
      <MaterialEditor
        objectId={model.id}
        index={index}
        factors={{ ...materials[index].factors, ...changes }}
        textured={materials[index].textures.length > 0}
      />
    </Section>
  );
}

interface SwitchListProps {
  readonly model: ModelObject;
  readonly list: 'hiddenParts' | 'hiddenLights';
  readonly noun: string;
  readonly items: readonly { readonly name: string }[];
}

function SwitchList({ model, list, noun, items }: SwitchListProps): VNode {
  const [count, setCount] = useState(PAGE);
  return (
    <Disclosure title={`${noun}s (${items.length})`}>
      {items.slice(0, count).map(({ name }, index) => (
        <Switch
          key={index}
          label={name || `${noun} ${index + 1}`}
          value={!model[list].includes(index)}
          onChange={(visible) => edit(visible ? 'Show' : 'Hide', showInModel(model.id, list, index, visible))}
        />
      ))}
      {items.length > count && <Button label="List more" onClick={() => setCount(count + PAGE)} />}
    </Disclosure>
  );
}

function DetailField({ model: { id, source } }: Pick<ModelProps, 'model'>): VNode {
  return (
    <Row label="Mesh" layout="vector">
      <Segmented
        label="Mesh"
        value={source.detail ?? 'normal'}
        options={{ coarse: 'Coarse', normal: 'Normal', fine: 'Fine' }}
        onChange={(detail) =>
          edit(
            'Mesh',
            changeModel(id, () => ({ source: { ...source, detail } })),
          )
        }
      />
    </Row>
  );
}

function SubdivisionField({ model: { id, source } }: Pick<ModelProps, 'model'>): VNode {
  const choose = (choice: string): void => {
    const { subdivision: _, ...rest } = source;
    const chosen = choice === 'auto' ? rest : { ...rest, subdivision: Number(choice.slice(1)) };
    edit(
      'Subdivide',
      changeModel(id, () => ({ source: chosen })),
    );
  };
  return (
    <Row label="Subdivide" layout="vector">
      <Segmented<string>
        label="Subdivide"
        value={source.subdivision === undefined ? 'auto' : `x${source.subdivision}`}
        options={{ auto: 'Auto', x0: 'Off', x1: '1', x2: '2', x3: '3' }}
        onChange={choose}
      />
    </Row>
  );
}

function SmoothingField({ model }: Pick<ModelProps, 'model'>): VNode {
  const onChange = (smooth: number): void =>
    edit(
      'Smoothing',
      changeModel(model.id, () => ({ smooth })),
    );
  return (
    <>
      <Slider
        label="Smoothing"
        value={model.smooth ?? 0}
        range={[0, 90]}
        max={180}
        whole
        unit="°"
        onChange={onChange}
      />
      <p class="hint">Rounds edges that bend by less than this. Try 30°.</p>
    </>
  );
}

/** Once switched off, it can be switched on again for as long as the model stays selected. */
function LightThrough({ model: { id, shells = [], outlines = [] } }: Pick<ModelProps, 'model'>): VNode | null {
  const isOn = shells.length + outlines.length > 0;
  const [found] = useState({ shells, outlines });
  if (!isOn && found.shells.length + found.outlines.length === 0) return null;
  const choose = (on: boolean): void =>
    edit(
      'Light through walls',
      changeModel(id, () => (on ? found : { shells: [], outlines: [] })),
    );
  return <Switch label="Light through walls" value={isOn} onChange={choose} />;
}

export function ModelContents({ model, info }: ModelProps): VNode {
  const missing = info.missingFiles.length > 0;
  const supply = <Button label="Add files…" onClick={() => chooseFilesFor(model.source.entry)} />;
  return (
    <Section title="Model" actions={missing && supply}>
      <Facts
        facts={{
          File: model.source.entry,
          Geometry: formatCount(info.triangles, 'triangle'),
          ...(missing && { Missing: info.missingFiles.join(', ') }),
        }}
      />
      {info.isMeshed ? <DetailField model={model} /> : <SubdivisionField model={model} />}
      {info.hasFlatParts && <SmoothingField model={model} />}
      <LightThrough key={`${model.id} ${model.source.files[model.source.entry]}`} model={model} />
      <div>
        {info.parts.length > 1 && <SwitchList model={model} list="hiddenParts" noun="Part" items={info.parts} />}
        {info.lights.length > 0 && <SwitchList model={model} list="hiddenLights" noun="Light" items={info.lights} />}
        {info.warnings.length > 0 && (
          <Disclosure title={`Warnings (${info.warnings.length})`}>
            {info.warnings.map((warning) => (
              <p key={warning} class="hint">
                {warning}
              </p>
            ))}
          </Disclosure>
        )}
      </div>
    </Section>
  );
}
