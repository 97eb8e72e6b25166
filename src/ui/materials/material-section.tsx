// What the selection wears: the library, the few settings that matter most, and the rest folded away.
import {
  BookmarkPlus,
  ClipboardPaste,
  Copy,
  Download,
  Ellipsis,
  FolderOpen,
  Images,
  RotateCcw,
  Trash2,
} from 'lucide-preact';
import type { VNode } from 'preact';
import { editMaterial, resetMaterial } from '../../scene/editing/dressing.ts';
import type { MaterialEdit } from '../../scene/materials/scene-material.ts';
import { Button } from '../controls/button.tsx';
import { Row } from '../controls/fields.tsx';
import { Menu, type MenuItem } from '../controls/menu.tsx';
import { Disclosure, Section } from '../controls/section.tsx';
import { NameInput } from '../controls/text-input.tsx';
import { pickFiles } from '../files/gather.ts';
import { attempt } from '../notices/toasts.ts';
import {
  chosenParts,
  editNamed,
  partsOf,
  stepNamed,
  targetOf,
  type Dressable,
  type PickedPart,
} from '../parts/chosen-parts.ts';
import { measuresOf } from '../parts/size-section.tsx';
import { infoOf } from '../state/renderer.ts';
import { ImageFields } from './image-fields.tsx';
import { Library } from './library.tsx';
import { clipboard, dress, portable, readPortable } from './material-actions.ts';
import { exportMaterial, forgetMaterial, keepMaterial, ownMaterials, type MaterialFile } from './own-materials.ts';
import { FOLDS, ParameterFields } from './parameter-fields.tsx';
import { PatternFields } from './pattern-fields.tsx';
import { wardrobeOf, type Worn } from './worn.ts';

function menuOf(wearer: PickedPart, { material }: Worn): MenuItem[][] {
  const withOwn = (failure: string, use: (own: MaterialFile) => unknown) => (): void =>
    attempt(failure, async () => use(await portable(wearer, material)));
  const fromFiles = (what: 'files' | 'folder') => (): void => {
    const picked = pickFiles(what);
    attempt(
      'No material could be made of that',
      async () => (await picked).length > 0 && dress(wearer, await readPortable(await picked)),
    );
  };
  const [copied, stored] = [clipboard.value, ownMaterials.value.find(({ name }) => name === material.name)];
  return [
    [
      { label: 'Copy material', icon: Copy, run: withOwn('It could not be copied', (own) => (clipboard.value = own)) },
      ...(copied ? [{ label: 'Paste material', icon: ClipboardPaste, run: () => dress(wearer, copied) }] : []),
    ],
    [
      { label: 'From images, a ZIP or a material file…', icon: Images, run: fromFiles('files') },
      { label: 'From a folder of maps…', icon: FolderOpen, run: fromFiles('folder') },
    ],
    [
      { label: 'Keep in My materials', icon: BookmarkPlus, run: withOwn('It could not be kept', keepMaterial) },
      { label: 'Export material', icon: Download, run: withOwn('It could not be exported', exportMaterial) },
      ...(stored
        ? [
            {
              label: 'Delete from My materials',
              icon: Trash2,
              run: () => attempt('It could not be deleted', () => forgetMaterial(stored)),
            },
          ]
        : []),
    ],
  ];
}

interface Chosen extends Worn {
  readonly isMixed: boolean;
  readonly reset?: () => void;
}

/** Of several parts, the first one's is shown. Undefined until a model's parts are known. */
function chosenMaterial(object: Dressable): Chosen | undefined {
  if (object.kind === 'shape') return { material: object.material, textured: false, isEdited: false, isMixed: false };
  const [info, list, parts] = [infoOf(object), partsOf(object), chosenParts.value];
  if (!info || !list || parts.length === 0) return undefined;
  const { wornBy, keyOf, pathOf } = wardrobeOf(object, info, list);
  const kinds = [...new Map(parts.map((part) => [keyOf(part), part])).values()];
  const reset = (): void =>
    stepNamed('Reset material', object.id, resetMaterial(targetOf(object), [...new Set(parts.map(pathOf))]));
  return {
    ...wornBy(parts[0]),
    isMixed: kinds.length > 1,
    ...(kinds.some((part) => wornBy(part).isEdited) && { reset }),
  };
}

export function MaterialSection({ object }: { readonly object: Dressable }): VNode | null {
  const chosen = chosenMaterial(object);
  if (!chosen) return null;
  const { material, isMixed, reset } = chosen;
  const wearer = { object, parts: chosenParts.value };
  const target = targetOf(object);
  const editor = {
    ...chosen,
    change: (label: string, values: MaterialEdit) => editNamed(label, object.id, editMaterial(target, values)),
  };
  return (
    <Section
      title="Material"
      actions={
        <>
          {reset && (
            <Button label="Reset" icon={RotateCcw} look="icon" title="Back to the file’s material" onClick={reset} />
          )}
          <Menu label="Material actions" icon={Ellipsis} look="icon" groups={menuOf(wearer, chosen)} />
        </>
      }
    >
      <Library wearer={wearer} current={isMixed ? undefined : material.name} />
      {isMixed ? (
        <p class="hint">These parts wear several materials. A change here goes to them all.</p>
      ) : (
        <Row label="Name">
          <label class="field grow">
            <NameInput
              label="Material name"
              value={material.name ?? ''}
              onChange={(name) => editor.change('Rename', { name })}
            />
          </label>
        </Row>
      )}
      <ParameterFields {...editor} group="" />
      <div>
        <Disclosure title="Pattern">
          <PatternFields {...editor} />
        </Disclosure>
        <Disclosure title="Images">
          <ImageFields {...editor} size={measuresOf(object).size} />
        </Disclosure>
        {FOLDS.map((group) => (
          <Disclosure key={group} title={group}>
            <ParameterFields {...editor} group={group} />
          </Disclosure>
        ))}
      </div>
    </Section>
  );
}
