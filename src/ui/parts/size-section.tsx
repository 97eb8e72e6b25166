// An object's real size, its rounded edges, and standing it on the floor.
import { ArrowDownToLine, SquareArrowDown } from 'lucide-preact';
import type { VNode } from 'preact';
import { centerOf } from '../../math/bounds.ts';
import { sub } from '../../math/vector.ts';
import { changeDressed, editParts } from '../../scene/editing/dressing.ts';
import { SHAPE_UNIT, UNITS } from '../../scene/parts/unit-names.ts';
import { Button } from '../controls/button.tsx';
import { SelectField } from '../controls/fields.tsx';
import { Slider } from '../controls/number-fields.tsx';
import { formatNumber } from '../controls/number-text.ts';
import { Facts, Section } from '../controls/section.tsx';
import { askForClick, withdrawClickRequest } from '../stage/click-request.ts';
import { infoOf } from '../state/renderer.ts';
import { edit } from '../state/scene.ts';
import { selectedBounds } from '../state/selection.ts';
import { chosenParts, editNamed, isWholeChosen, targetOf, type Dressable } from './chosen-parts.ts';
import { dropToFloor, layOnFace, longestSide, scaleOf, unitOf } from './real-sizes.ts';

const UNIT_NAMES = { mm: 'Millimetres', cm: 'Centimetres', dm: 'Decimetres', m: 'Metres', in: 'Inches', ft: 'Feet' };
/** The slider ends at this share of the object's size. */
const LARGEST_RADIUS = 0.03;

/** Metres for each of the object's units, and its longest side in metres. */
export function measuresOf(object: Dressable): { unit: number; size: number } {
  const info = object.kind === 'model' && infoOf(object);
  const unit = info ? unitOf(object, info) : (object.metersPerUnit ?? SHAPE_UNIT);
  return { unit, size: unit * (info ? longestSide(info) : scaleOf(object)) || 1 };
}

export function SizeSection({ object }: { readonly object: Dressable }): VNode {
  const { id } = object;
  const { unit, size } = measuresOf(object);
  const unitName = Object.entries(UNITS).find(([, meters]) => Math.abs(meters / unit - 1) < 1e-6)?.[0] ?? 'other';
  const shownIn = unitName === 'in' || unitName === 'ft' ? unitName : size < 2 ? 'mm' : 'm';
  const bounds = selectedBounds.value;
  const perWorldUnit = unit / (object.kind === 'model' ? scaleOf(object) : 1) / UNITS[shownIn];
  const sides =
    bounds && Object.values(sub(bounds.max, bounds.min)).map((side: number) => formatNumber(side * perWorldUnit, 3));

  const ofParts = object.kind === 'model' && !isWholeChosen.value;
  const radius =
    (ofParts ? object.parts?.[chosenParts.value[0].path]?.edgeRadius : undefined) ?? object.edgeRadius ?? 0;
  function round(millimeters: number): void {
    const edgeRadius = millimeters / 1000;
    editNamed(
      'Round edges',
      id,
      ofParts
        ? editParts(targetOf(object), (each) => ({ ...each, edgeRadius }))
        : changeDressed(id, () => ({ edgeRadius })),
    );
  }
  const askForFace = (): void =>
    askForClick('Click the face to lay it on', ({ owner, normal, position }) => {
      if (owner?.objectId !== id) return;
      withdrawClickRequest();
      layOnFace(id, bounds ? centerOf(bounds) : position, normal);
    });

  return (
    <Section
      title="Size and edges"
      actions={
        <>
          <Button label="Drop to the floor" icon={ArrowDownToLine} look="icon" onClick={() => dropToFloor(object)} />
          <Button label="Lay on a face" icon={SquareArrowDown} look="icon" onClick={askForFace} />
        </>
      }
    >
      {sides && <Facts facts={{ Dimensions: `${sides.join(' × ')} ${shownIn}` }} />}
      <SelectField
        label="Units"
        value={unitName}
        options={
          { ...UNIT_NAMES, ...(unitName === 'other' && { other: `${formatNumber(1000 * unit)} mm` }) } as Record<
            string,
            string
          >
        }
        onChange={(name) =>
          edit(
            'Units',
            changeDressed(id, () => ({ metersPerUnit: UNITS[name as keyof typeof UNITS] ?? unit })),
          )
        }
      />
      <Slider
        label={ofParts ? 'Round their edges' : 'Round edges'}
        value={1000 * radius}
        range={[0, Number((1000 * LARGEST_RADIUS * size).toPrecision(1))]}
        max={1000 * size}
        curve={2}
        unit="mm"
        onChange={round}
      />
    </Section>
  );
}
