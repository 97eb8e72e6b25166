// Asks for a pass in the picture's place, or for passes as the layers of an EXR file.
import type { VNode } from 'preact';
import type { PictureFormat } from '../../render/live/types.ts';
import type { OutputSettings } from '../../scene/document.ts';
import { PASS_KINDS, type PassChoice, type PassKind } from '../../scene/passes.ts';
import { changeOutput } from '../camera/frame-field.tsx';
import { SelectField, Switch } from '../controls/fields.tsx';
import { Disclosure } from '../controls/section.tsx';
import { groupCaption, litGroups } from '../lighting/relight-section.tsx';

const SINGLE = {
  albedo: 'Albedo',
  normal: 'Normals',
  depth: 'Depth',
  position: 'Position',
  parts: 'Masks by part',
  materials: 'Masks by material',
};
const LAYERS: Record<PassKind, string> = { ...SINGLE, lights: 'Light groups' };

/** Of what the scene remembers, that which a file of this format takes. */
export const passesFor = ({ pass, passes }: OutputSettings, format: PictureFormat): PassChoice => ({
  pass,
  passes: format === 'exr' && !pass ? passes : undefined,
});

interface Props {
  readonly output: OutputSettings;
  readonly format: PictureFormat;
  readonly onLayered: () => void;
}

export function PassFields({ output, format, onLayered }: Props): VNode {
  const { pass, passes = [] } = passesFor(output, format);
  const lights = litGroups().map(({ name }) => [`light:${name}`, `Light of ${groupCaption(name)}`]);
  const options: Record<string, string> = {
    picture: 'The picture',
    layered: 'The picture and its passes (EXR)',
    ...(pass && { [pass]: pass }),
    ...SINGLE,
    ...Object.fromEntries(lights),
  };

  function choose(choice: string): void {
    if (choice === 'layered') onLayered();
    const single = choice === 'picture' || choice === 'layered' ? undefined : choice;
    changeOutput('Passes', { pass: single, passes: choice === 'layered' ? PASS_KINDS : undefined });
  }

  const toggle = (kind: PassKind, on: boolean): void =>
    changeOutput('Passes', { passes: PASS_KINDS.filter((each) => (each === kind ? on : passes.includes(each))) });

  return (
    <>
      <SelectField
        label="Contents"
        value={pass ?? (passes.length > 0 ? 'layered' : 'picture')}
        options={options}
        onChange={choose}
      />
      {passes.length > 0 && (
        <Disclosure title="Layers">
          {PASS_KINDS.map((kind) => (
            <Switch key={kind} label={LAYERS[kind]} value={passes.includes(kind)} onChange={(on) => toggle(kind, on)} />
          ))}
          <p class="hint">Masks are written as Cryptomatte.</p>
        </Disclosure>
      )}
    </>
  );
}
