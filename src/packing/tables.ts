// Writes the `tables` buffer, which holds all that an edit may change: the header, materials, instances and lights.
import type { Feature } from '../kernels/features.ts';
import { DIRECTIONAL_LIGHT, INSTANCE, LOCAL_LIGHT, NONE, SCENE_HEADER } from '../kernels/layouts.ts';
import { invert, type Affine } from '../math/matrix.ts';
import { write, type RecordOf, type Slots } from '../math/records.ts';
import { clamp, fract } from '../math/scalar.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { Material } from '../scene/material.ts';
import type { Contents } from './contents.ts';
import { FLOOR_PIECE, type Arrangement, type Batch } from './geometry/arrangement.ts';
import type { PackedMeshes } from './geometry/pack-meshes.ts';
import { bvhSlots, writeBvh } from './geometry/write-bvh.ts';
import { findEmitters } from './lights/emitters.ts';
import type { EnvironmentSummary } from './lights/environment.ts';
import { lightTreeSlots, writeLightTree } from './lights/light-tree.ts';
import { planProfiles } from './lights/profiles.ts';
import { punctualLights } from './lights/punctual.ts';
import type { PackedLookup } from './lookup.ts';
import { planSections, type PlannedSections } from './sections/write-sections.ts';
import { SlotPlan } from './slot-plan.ts';

export interface TableSources {
  readonly document: SceneDocument;
  /** With the floor's material last, if there is a floor. */
  readonly contents: Contents;
  readonly arrangement: Arrangement;
  readonly addresses: PackedMeshes['addresses'];
  readonly materials: { readonly table: Slots; readonly slots: readonly number[] };
  readonly environment: EnvironmentSummary;
  readonly lookup: PackedLookup['header'];
}

export interface PackedTables {
  readonly tables: Slots;
  /** Those of geometry and lights. */
  readonly features: readonly Feature[];
}

type InstanceRecord = RecordOf<typeof INSTANCE>;
type PlacementRecord = Pick<InstanceRecord, `${'inverse' | 'axis'}${'X' | 'Y' | 'Z'}` | 'position' | 'firstLight'>;
/** What all instances of a batch share. */
type BatchRecord = Omit<InstanceRecord, keyof PlacementRecord>;

const materialIndex = ({ pieces, materials }: Contents, { piece }: Batch): number =>
  piece === FLOOR_PIECE ? materials.length - 1 : pieces[piece].material;

function batchRecord({ document, contents, addresses, materials }: TableSources, batch: Batch, sections: PlannedSections): BatchRecord {
  const index = materialIndex(contents, batch);
  const material = contents.materials[index];
  return {
    ...addresses.get(batch.tree)!,
    material: materials.slots[index],
    opaque: Number(material.alphaMode === 'opaque'),
    // A camera inside glass must see its back faces.
    doubleSided: Number(material.doubleSided || (material.solid && material.transmission > 0)),
    shadowCatcher: Number(batch.piece === FLOOR_PIECE && document.floor.kind === 'shadow'),
    section: sections.sectionOf(contents.pieces[batch.piece]),
  };
}

function placementRecord(placement: Affine, firstLight: number): PlacementRecord {
  const inverse = invert(placement);
  const { x: axisX, y: axisY, z: axisZ, translation: position } = placement;
  return { inverseX: inverse.x, inverseY: inverse.y, inverseZ: inverse.z, axisX, axisY, axisZ, position, firstLight };
}

function addInstanceFeatures(used: Set<Feature>, instance: BatchRecord): void {
  if (instance.normals !== NONE) used.add('smoothNormals');
  if (instance.tangents !== NONE) used.add('tangents');
  if (instance.colors !== NONE) used.add('vertexColors');
  if (!instance.doubleSided) used.add('singleSided');
  if (instance.shadowCatcher) used.add('shadowCatcher');
}

/** A distant light's irradiance is its power times a cosine, which is about this on the surfaces that it reaches. */
const TYPICAL_COSINE = 0.5;

/** Where there are both, neither the environment nor the directional lights go without samples. */
function environmentShare(environmentPower: number, directionalPower: number): number {
  if (environmentPower === 0) return 0;
  return directionalPower === 0 ? 1 : clamp(environmentPower / (environmentPower + directionalPower), 0.1, 0.9);
}

export function packTables(sources: TableSources): PackedTables {
  const { document, contents, arrangement: { batches, instanceCount, bvh, origin }, materials, environment } = sources;
  const emitters = findEmitters(batches, (batch): Material => contents.materials[materialIndex(contents, batch)]);
  const plan = new SlotPlan('instances and lights');
  plan.reserve(materials.table.length / 4);
  const profiles = planProfiles(contents.lights, plan);
  const sections = planSections(contents, origin, plan);
  const { local, directional, directionalPower } = punctualLights(contents.lights, origin, profiles);
  const localLights = [...emitters.lights, ...local];
  const environmentPower = environment.sampledPower * document.environment.strength;

  const header: RecordOf<typeof SCENE_HEADER> = {
    ...sources.lookup,
    ...sections.header,
    instanceTree: bvh ? plan.reserve(bvhSlots(bvh)) : NONE,
    lightTree: localLights.length > 0 ? plan.reserve(lightTreeSlots(localLights.length)) : NONE,
    localLights: plan.reserve(localLights.length * LOCAL_LIGHT.slots),
    lightIndices: plan.reserve(Math.ceil(emitters.runCount / 4)),
    trianglesPerLight: emitters.trianglesPerLight,
    directionalLights: plan.reserve(directional.length * DIRECTIONAL_LIGHT.slots),
    instances: plan.reserveList(instanceCount * INSTANCE.slots),
    directionalCount: directional.length,
    distantImportance: TYPICAL_COSINE * (environmentPower + directionalPower),
    environmentShare: environmentShare(environmentPower, directionalPower),
    environmentWidth: environment.width,
    environmentHeight: environment.height,
    environmentLevels: environment.levels,
    environmentStrength: document.environment.strength,
    environmentRotation: fract(document.environment.rotation / 360),
  };
  const tables = plan.allocate();
  tables.set(materials.table);
  write(SCENE_HEADER, tables, 0, header);
  profiles.write(tables);
  sections.write(tables);

  const used = new Set<Feature>();
  if (bvh) writeBvh(bvh, tables, header.instanceTree, (place) => bvh.order[place]);
  for (const batch of batches) {
    const shared = batchRecord(sources, batch, sections);
    addInstanceFeatures(used, shared);
    for (let copy = 0; copy < batch.count; copy++) {
      const instance = batch.firstInstance + copy;
      const record = Object.assign(shared, placementRecord(batch.placementOf(copy), emitters.firstRuns.get(instance) ?? NONE));
      write(INSTANCE, tables, header.instances + instance * INSTANCE.slots, record);
    }
  }

  const lightIndices = tables.subarray(4 * header.lightIndices, 4 * header.lightIndices + emitters.runCount).fill(NONE);
  writeLightTree(localLights, tables, header.lightTree).forEach(({ record, run }, index) => {
    write(LOCAL_LIGHT, tables, header.localLights + index * LOCAL_LIGHT.slots, record);
    if (run !== NONE) lightIndices[run] = index;
    used.add(run === NONE ? 'punctualLights' : 'areaLights');
    if (record.profile !== NONE) used.add('lightProfiles');
  });
  directional.forEach((light, index) => write(DIRECTIONAL_LIGHT, tables, header.directionalLights + index * DIRECTIONAL_LIGHT.slots, light));
  if (contents.planes.length > 0) used.add('sections');
  if (directional.length > 0) used.add('directionalLights');
  if (environment.width > 0) used.add('environment');
  if (environment.compact) used.add('largeEnvironment');
  return { tables, features: [...used] };
}
