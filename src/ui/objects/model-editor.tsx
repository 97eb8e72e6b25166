// What only an imported model has: its file, how that is meshed, and lights of its own.
import { FileUp } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ModelInfo } from '../../render/live/page/live-view.ts';
import type { ModelObject } from '../../scene/document.ts';
import { changeModel } from '../../scene/editing/edits.ts';
import { Button } from '../controls/button.tsx';
import { Row, Segmented, Switch } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { formatCount } from '../controls/number-text.ts';
import { Disclosure, Facts, Section } from '../controls/section.tsx';
import { chooseFilesFor } from '../files/open-files.ts';
import { edit } from '../state/scene.ts';
import { showInModel } from '../../scene/editing/dressing.ts';
import type { PartList } from '../../scene/parts/listing.ts';
import { editNamed, named } from '../parts/chosen-parts.ts';
import { chooseRevision } from '../parts/replacing.ts';

interface ModelProps {
  readonly model: ModelObject;
  readonly info: ModelInfo;
  readonly list: PartList;
}

/** A model can have thousands of lights, so they are listed this many at a time. */
const PAGE = 50;

function LightList({ model, info: { lights }, list }: ModelProps): VNode {
  const [count, setCount] = useState(PAGE);
  const { hiddenLights } = named(model);
  const show = (path: string, visible: boolean): void =>
    editNamed(
      visible ? 'Show' : 'Hide',
      model.id,
      showInModel({ id: model.id, parts: [path] }, 'hiddenLights', visible),
    );
  return (
    <Disclosure title={`Lights (${lights.length})`}>
      {list.lights.slice(0, count).map((path, index) => (
        <Switch
          key={path}
          label={lights[index].name || `Light ${index + 1}`}
          value={!hiddenLights.includes(path)}
          onChange={(visible) => show(path, visible)}
        />
      ))}
      {lights.length > count && <Button label="List more" onClick={() => setCount(count + PAGE)} />}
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

export function ModelContents({ model, info, list }: ModelProps): VNode {
  const missing = info.missingFiles.length > 0;
  const supply = <Button label="Add files…" onClick={() => chooseFilesFor(model.source.entry)} />;
  return (
    <Section
      title="Model"
      actions={
        <>
          {missing && supply}
          <Button
            label="Replace with a revised file…"
            icon={FileUp}
            look="icon"
            onClick={() => chooseRevision(model)}
          />
        </>
      }
    >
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
        {info.lights.length > 0 && <LightList model={model} info={info} list={list} />}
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
