// Writes each instance's record: where it stands, what it is made of, and what rays may do with it.
import type { Feature } from '../kernels/features.ts';
import { FOCUSES, INSTANCE, NONE, SEEN_BY } from '../kernels/layouts.ts';
import { invert, type Affine } from '../math/matrix.ts';
import { write, type RecordOf, type Slots } from '../math/records.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { Material } from '../scene/material.ts';
import type { Contents, PlacedPart } from './contents.ts';
import { FLOOR_PIECE, type Arrangement, type Batch } from './geometry/arrangement.ts';
import { depthOrder } from './geometry/depth-order.ts';
import type { PackedMeshes } from './geometry/pack-meshes.ts';
import type { PlannedCaustics } from './glass/casters.ts';
import type { PlannedMedia } from './glass/media.ts';
import type { PlannedSections } from './sections/write-sections.ts';
import type { PlannedDressing } from './dressing/write-dressing.ts';

interface InstanceSources {
  readonly document: SceneDocument;
  readonly contents: Contents;
  readonly arrangement: Arrangement;
  readonly addresses: PackedMeshes['addresses'];
  readonly materials: { readonly slots: readonly number[] };
  readonly sections: PlannedSections;
  readonly media: PlannedMedia;
  readonly caustics: PlannedCaustics;
  readonly dressing: PlannedDressing;
  readonly firstRuns: ReadonlyMap<number, number>;
}

type InstanceRecord = RecordOf<typeof INSTANCE>;
type PlacementRecord = Pick<
  InstanceRecord,
  `${'inverse' | 'axis'}${'X' | 'Y' | 'Z'}` | 'position' | 'firstLight' | 'sharpness'
>;
/** What all instances of a batch share. */
type BatchRecord = Omit<InstanceRecord, keyof PlacementRecord | 'dressing'>;

const materialIndex = ({ pieces, materials }: Contents, { piece }: Batch): number =>
  piece === FLOOR_PIECE ? materials.length - 1 : pieces[piece].material;

export const materialOf = (contents: Contents, batch: Batch): Material =>
  contents.materials[materialIndex(contents, batch)];

function seenByOf(piece: PlacedPart | undefined, doubleSided: boolean): number {
  if (piece?.hiddenFromCamera) return SEEN_BY.allButCamera;
  if (doubleSided || !piece?.inward) return SEEN_BY.all;
  return piece.inward === 'outline' ? SEEN_BY.cameraOnly : SEEN_BY.shell;
}

function batchRecord(
  { document, contents, addresses, materials, sections, media, caustics }: InstanceSources,
  batch: Batch,
  depthBias: number,
): BatchRecord {
  const material = materialOf(contents, batch);
  const piece: PlacedPart | undefined = contents.pieces[batch.piece];
  const bounded = media.boundedBy(material);
  // A camera inside glass must see its back faces.
  const doubleSided = material.doubleSided || bounded.medium !== NONE;
  const seenBy = seenByOf(piece, doubleSided);
  return {
    ...addresses.get(batch.tree)!,
    ...(material.unpainted && { colors: NONE }),
    ...bounded,
    material: materials.slots[materialIndex(contents, batch)],
    opaque: Number(
      material.alphaMode === 'opaque' &&
        material.transmission === 0 &&
        bounded.medium === NONE &&
        seenBy !== SEEN_BY.shell,
    ),
    doubleSided: Number(doubleSided),
    seenBy,
    depthBias,
    focuses: caustics.glossy.has(batch) ? FOCUSES.inRoom : Number(caustics.focusing.has(batch)),
    shadowCatcher: Number(batch.piece === FLOOR_PIECE && document.floor.kind === 'shadow'),
    section: sections.sectionOf(piece),
  };
}

function placementRecord(placement: Affine, firstLight: number, sharp: boolean): PlacementRecord {
  const inverse = invert(placement);
  const { x: axisX, y: axisY, z: axisZ, translation: position } = placement;
  return {
    inverseX: inverse.x,
    inverseY: inverse.y,
    inverseZ: inverse.z,
    axisX,
    axisY,
    axisZ,
    position,
    firstLight,
    sharpness: Number(sharp && firstLight !== NONE),
  };
}

function featuresOf(instance: BatchRecord): Feature[] {
  const needs = {
    smoothNormals: instance.normals !== NONE,
    tangents: instance.tangents !== NONE,
    vertexColors: instance.colors !== NONE,
    singleSided: !instance.doubleSided,
    shadowCatcher: instance.shadowCatcher === 1,
    shells: instance.seenBy === SEEN_BY.shell,
    partlySeen: instance.seenBy === SEEN_BY.cameraOnly || instance.seenBy === SEEN_BY.allButCamera,
  } satisfies Partial<Record<Feature, boolean>>;
  return (Object.keys(needs) as (keyof typeof needs)[]).filter((feature) => needs[feature]);
}

/** Returns the features that they need. */
export function writeInstances(sources: InstanceSources, tables: Slots, address: number): Set<Feature> {
  const {
    contents,
    arrangement: { batches },
    caustics,
    firstRuns,
  } = sources;
  const biasOf = depthOrder(batches);
  const used = new Set<Feature>();
  for (const batch of batches) {
    const shared = batchRecord(sources, batch, biasOf(batch, materialOf(contents, batch)));
    for (const feature of featuresOf(shared)) used.add(feature);
    const sharp = caustics.sharpEmitters.has(batch);
    for (let copy = 0; copy < batch.count; copy++) {
      const instance = batch.firstInstance + copy;
      const record = Object.assign(
        shared,
        placementRecord(batch.placementOf(copy), firstRuns.get(instance) ?? NONE, sharp),
        { dressing: sources.dressing.addressOf(batch, copy) },
      );
      write(INSTANCE, tables, address + instance * INSTANCE.slots, record);
    }
  }
  return used;
}
