// What Bambu Studio, OrcaSlicer, PrusaSlicer and their kin keep beside the meshes: which volumes are printed, and in
// what filament.
import { LINEAR_OF_BYTE } from '../../math/srgb.ts';
import { vec3, type Vec3 } from '../../math/vector.ts';
import { InputError, naming } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { decodeText } from '../reading/text.ts';
import { forEachTag, type Tag } from './xml.ts';

export interface Settings {
  name: string;
  /** Counts from 1. With 0, a volume takes its object's. */
  filament: number;
}

export interface Volume extends Settings {
  /** A `guide` only steers the slicer: a modifier, or a support blocker or enforcer. */
  role: 'printed' | 'negative' | 'guide';
  /** Bambu's volumes are components, and name their object. Prusa's are runs of the object's own triangles. */
  readonly objectId: number;
  readonly triangles: readonly [first: number, last: number] | undefined;
}

export interface SlicerObject extends Settings {
  readonly volumes: Volume[];
}

export interface SlicerProject {
  /** By their id in the root model. */
  readonly objects: ReadonlyMap<number, SlicerObject>;
  readonly filaments: readonly (Vec3 | undefined)[];
}

type ReadFile = (path: string) => Promise<Uint8Array> | undefined;

export const NO_PROJECT: SlicerProject = { objects: new Map(), filaments: [] };

/**
 * Such as `negative_part` and `NegativeVolume`, `modifier_part` and `ParameterModifier`, `support_blocker` and
 * `SupportEnforcer`.
 */
const roleOf = (type: string): Volume['role'] =>
  /negative/i.test(type) ? 'negative' : /modifier|support/i.test(type) ? 'guide' : 'printed';

function volumeOf(tag: Tag): Volume {
  const triangles =
    tag.attributes.firstid === undefined ? undefined : ([tag.index('firstid'), tag.index('lastid')] as const);
  return {
    name: '',
    filament: 0,
    role: roleOf(tag.attributes.subtype ?? ''),
    objectId: tag.index('id', -1),
    triangles,
  };
}

function applySetting(owner: SlicerObject | Volume, { attributes: { key, value = '' } }: Tag): void {
  if (key === 'name') owner.name = value;
  if (key === 'extruder') owner.filament = Math.max(Math.trunc(Number(value)), 0) || 0;
  if (!('role' in owner) || owner.role === 'negative') return;
  if (key === 'volume_type' || key === 'part_type') owner.role = roleOf(value);
  if (key === 'modifier' && value === '1') owner.role = 'guide';
}

async function objectsOf(bytes: Uint8Array, reading: Reading): Promise<Map<number, SlicerObject>> {
  const objects = new Map<number, SlicerObject>();
  /** For each open element, what the settings directly inside it belong to. */
  const owners: (SlicerObject | Volume | undefined)[] = [];
  const open = (tag: Tag): SlicerObject | Volume | undefined => {
    const owner = owners.at(-1);
    if (tag.name === 'metadata' && owner) applySetting(owner, tag);
    if (tag.name === 'object')
      return objects.set(tag.index('id'), { name: '', filament: 0, volumes: [] }).get(tag.index('id'));
    if ((tag.name !== 'part' && tag.name !== 'volume') || !owner || 'role' in owner) return undefined;
    owner.volumes.push(volumeOf(tag));
    return owner.volumes.at(-1);
  };
  await forEachTag(
    bytes,
    reading,
    (tag) => owners.push(open(tag)),
    () => owners.pop(),
  );
  return objects;
}

function colorOf(text: string): Vec3 | undefined {
  const digits = /#([\da-f]{6})/i.exec(text)?.[1];
  const [red, green, blue] = [0, 2, 4].map((at) => LINEAR_OF_BYTE[parseInt(digits?.slice(at, at + 2) ?? '0', 16)]);
  return digits === undefined ? undefined : vec3(red, green, blue);
}

/** The settings are JSON, of which only one list matters. */
function bambuFilaments(text: string): (Vec3 | undefined)[] {
  return /"filament_colour"\s*:\s*(\[[^\]]*|"[^"]*)/.exec(text)?.[1].split(/[,;]/).map(colorOf) ?? [];
}

/**
 * Lines such as `; filament_colour = #FF8000;#0040FF`. An extruder's own colour, if it has one, is what the slicer
 * shows.
 */
function prusaFilaments(text: string): (Vec3 | undefined)[] {
  const [extruders, filaments] = [/^[; \t]*extruder_colour *=(.*)/m, /^[; \t]*filament_colour *=(.*)/m].map(
    (line) => line.exec(text)?.[1].split(';').map(colorOf) ?? [],
  );
  return (extruders.length > filaments.length ? extruders : filaments).map(
    (_, i) => extruders.at(i) ?? filaments.at(i),
  );
}

const DIALECTS = [
  { objects: 'model_settings.config', settings: 'project_settings.config', filaments: bambuFilaments },
  { objects: 'Slic3r_PE_model.config', settings: 'Slic3r_PE.config', filaments: prusaFilaments },
  { objects: 'SuperSlicer_model.config', settings: 'SuperSlicer.config', filaments: prusaFilaments },
];

/** Settings that are damaged cost a warning, not the model. */
export async function readSlicerProject(read: ReadFile, reading: Reading): Promise<SlicerProject> {
  let project = NO_PROJECT;
  for (const dialect of DIALECTS) {
    try {
      const settings =
        project.filaments.length > 0
          ? undefined
          : await naming(dialect.settings, async () => read(`Metadata/${dialect.settings}`));
      if (settings) project = { ...project, filaments: dialect.filaments(decodeText(settings)) };
      const objects =
        project.objects.size > 0
          ? undefined
          : await naming(dialect.objects, async () => read(`Metadata/${dialect.objects}`));
      if (objects) project = { ...project, objects: await naming(dialect.objects, () => objectsOf(objects, reading)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reading.warn(`Left out the slicer's settings in ${error.message}.`);
    }
  }
  return project;
}

/**
 * The volume of each component, which are given by their object. Several may share one, and are then listed in the same
 * order.
 */
export function volumesOf(object: SlicerObject | undefined, objectIds: readonly number[]): (Volume | undefined)[] {
  const waiting = new Map<number, Volume[]>();
  for (const volume of object?.volumes.toReversed() ?? []) {
    if (!volume.triangles)
      (waiting.get(volume.objectId) ?? waiting.set(volume.objectId, []).get(volume.objectId)!).push(volume);
  }
  return objectIds.map((id) => waiting.get(id)?.pop());
}
