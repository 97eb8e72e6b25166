// The user's own images as a material's maps, and how they lie on the part.
import { Image, Plus, X } from 'lucide-preact';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { PARAMETER_LIST } from '../../scene/material.ts';
import { DEFAULT_MAPPING, factorsForMap, type Mapping, type MapRole } from '../../scene/materials/scene-material.ts';
import { Button } from '../controls/button.tsx';
import { Row, SegmentedField, SelectField, Switch } from '../controls/fields.tsx';
import { Menu } from '../controls/menu.tsx';
import { NumberField, Slider } from '../controls/number-fields.tsx';
import { nudgeFor } from '../controls/number-text.ts';
import { pickFiles } from '../files/gather.ts';
import { keepAssets } from '../files/importing.ts';
import { attempt } from '../notices/toasts.ts';
import { liveView } from '../state/renderer.ts';
import { endGesture } from '../state/scene.ts';
import type { EditorProps } from './parameter-fields.tsx';

const USUAL: Partial<Record<MapRole, string>> = {
  baseColor: 'Colour',
  roughness: 'Roughness',
  gloss: 'Gloss',
  metallic: 'Metal',
  normal: 'Normal, OpenGL',
  normalDirectX: 'Normal, DirectX',
  height: 'Height',
  opacity: 'Opacity',
  orm: 'Packed ORM',
};
const OTHERS: Partial<Record<MapRole, string>> = Object.fromEntries(
  PARAMETER_LIST.flatMap(([, { map, label = 'Coat normal' }]) =>
    map && !(map.slot in USUAL) && map.slot !== 'metallicRoughness' ? [[map.slot, label]] : [],
  ),
);
/** A new map of a group takes the place of the others. */
const RIVALS: readonly (readonly MapRole[])[] = [
  ['roughness', 'gloss'],
  ['normal', 'normalDirectX'],
];

function MappingFields({ material, change, size }: EditorProps & { readonly size: number }): VNode {
  const { mapping = DEFAULT_MAPPING } = material;
  const { projection, offset, size: tile = size / 2 } = mapping;
  const set = (label: string, values: Partial<Mapping>): void => change(label, { mapping: { ...mapping, ...values } });
  return (
    <>
      <SelectField
        label="Mapping"
        value={projection}
        options={{ uv: 'UVs, or else a box', box: 'Box', planar: 'Planar', cylindrical: 'Cylindrical' }}
        onChange={(chosen) => set('Mapping', { projection: chosen })}
      />
      {(projection === 'planar' || projection === 'cylindrical') && (
        <SegmentedField
          label="Axis"
          value={mapping.axis}
          options={{ x: 'X', y: 'Y', z: 'Z' }}
          onChange={(axis) => set('Axis', { axis })}
        />
      )}
      <NumberField
        label="Tile size"
        value={1000 * tile}
        min={0.001}
        step={nudgeFor(5000 * tile)}
        unit="mm"
        onChange={(mm) => set('Tile size', { size: mm / 1000 })}
      />
      {material.maps?.height && (
        <NumberField
          label="Displace"
          value={1000 * (mapping.displacement ?? 0)}
          step={nudgeFor(500 * tile)}
          unit="mm"
          onChange={(mm) => set('Displace', { displacement: mm / 1000 })}
        />
      )}
      <Slider
        label="Shift across"
        value={offset.x}
        range={[-1, 1]}
        onChange={(x) => set('Shift', { offset: { ...offset, x } })}
      />
      <Slider
        label="Shift up"
        value={offset.y}
        range={[-1, 1]}
        onChange={(y) => set('Shift', { offset: { ...offset, y } })}
      />
      <Slider
        label="Image turn"
        value={mapping.rotation}
        range={[-180, 180]}
        step={1}
        unit="°"
        onChange={(rotation) => set('Image turn', { rotation })}
      />
    </>
  );
}

/** `size` is the object's, in metres. */
export function ImageFields(props: EditorProps & { readonly size: number }): VNode {
  const { material, textured, change } = props;
  const maps = Object.entries(material.maps ?? {});
  // The picker may stay open while the material changes.
  const latest = useRef(material);
  latest.current = material;
  const without = (roles: readonly string[]) =>
    Object.entries(latest.current.maps ?? {}).filter(([role]) => !roles.includes(role));

  function add(role: MapRole): void {
    const picked = pickFiles();
    attempt('The image could not be used', async () => {
      const [given] = await picked;
      if (!given) return;
      const { file, assets } = await liveView().dress('readImage', given, role);
      keepAssets(assets);
      endGesture();
      const others = without(RIVALS.find((group) => group.includes(role)) ?? []);
      change('Add image', { ...factorsForMap(role), maps: Object.fromEntries([...others, [role, file]]) });
    });
  }
  const remove = (role: string): void =>
    change('Remove image', { maps: maps.length > 1 ? Object.fromEntries(without([role])) : undefined });
  const items = (roles: typeof USUAL) =>
    Object.entries(roles).map(([role, label]) => ({ label, icon: Image, run: () => add(role as MapRole) }));

  return (
    <>
      {textured && (
        <Switch
          label="Use the file’s textures"
          value={!material.untextured}
          onChange={(on) => change('Textures', { untextured: !on })}
        />
      )}
      {maps.map(([role, { name }]) => (
        <Row key={role} label={{ ...USUAL, ...OTHERS }[role as MapRole] ?? 'Packed'}>
          <span class="grow truncate">{name}</span>
          <Button label={`Remove ${name}`} icon={X} look="icon" onClick={() => remove(role)} />
        </Row>
      ))}
      <div class="cluster">
        <Menu label="Add an image" icon={Plus} groups={[items(USUAL), items(OTHERS)]} />
      </div>
      {maps.length > 0 && <MappingFields {...props} />}
    </>
  );
}
