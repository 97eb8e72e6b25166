// Writes the `tables` buffer, which holds all that an edit may change: the header, materials, instances and lights.
import type { Feature } from '../kernels/features.ts';
import { FAR } from '../kernels/geometry/ray.ts';
import { DIRECTIONAL_LIGHT, INSTANCE, LOCAL_LIGHT, MEDIUM, NONE, SCENE_HEADER } from '../kernels/layouts.ts';
import { MATERIAL } from '../kernels/materials/layout.ts';
import { write, type RecordOf, type Slots } from '../math/records.ts';
import { clamp, fract } from '../math/scalar.ts';
import { sub } from '../math/vector.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { Bitmap, Material } from '../scene/material.ts';
import { planBackplate } from './backplate.ts';
import type { Contents } from './contents.ts';
import { planDressing } from './dressing/write-dressing.ts';
import { floorHeader } from './floor.ts';
import { fogHeader } from './fog.ts';
import type { Arrangement, Batch } from './geometry/arrangement.ts';
import type { PackedMeshes } from './geometry/pack-meshes.ts';
import { reserveBvh, writeBvh } from './geometry/write-bvh.ts';
import { planCaustics, type Caster } from './glass/casters.ts';
import { planMedia } from './glass/media.ts';
import { groundHeader } from './ground.ts';
import { materialOf, writeInstances } from './instances.ts';
import { findEmitters } from './lights/emitters.ts';
import type { EnvironmentSummary } from './lights/environment.ts';
import { planGroups, withPowers, type PackedGroup } from './lights/groups.ts';
import { lightTreeSlots, writeLightTree } from './lights/light-tree.ts';
import { planProfiles } from './lights/profiles.ts';
import { punctualLights } from './lights/punctual.ts';
import type { PackedLookup } from './lookup.ts';
import { planSections } from './sections/write-sections.ts';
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
  /** Only if there is glass to see it through. */
  readonly backplate: Bitmap | undefined;
}

export interface PackedTables {
  readonly tables: Slots;
  /** Those of geometry and lights. */
  readonly features: readonly Feature[];
  readonly casters: readonly Caster[];
  readonly roomCasters: readonly Caster[];
  readonly causticBlur: number;
  readonly brightestSharpLight: number;
  readonly lightGroups: readonly PackedGroup[];
}

/** A distant light's irradiance is its power times a cosine, which is about this on the surfaces that it reaches. */
const TYPICAL_COSINE = 0.5;

/** Where there are both, neither the environment nor the directional lights go without samples. */
function environmentShare(environmentPower: number, directionalPower: number): number {
  if (environmentPower === 0) return 0;
  return directionalPower === 0 ? 1 : clamp(environmentPower / (environmentPower + directionalPower), 0.1, 0.9);
}

export function packTables(sources: TableSources): PackedTables {
  const {
    document,
    contents,
    arrangement: { batches, instanceCount, bvh, origin },
    materials,
    environment,
  } = sources;
  const groups = planGroups(document, contents);
  const materialIn = (batch: Batch): Material => materialOf(contents, batch);
  const emitters = findEmitters(
    batches,
    materialIn,
    ({ piece }) => groups.ofMaterial.get(contents.pieces[piece]?.material) ?? NONE,
  );
  const plan = new SlotPlan('instances and lights');
  plan.reserve(materials.table.length / 4);
  const profiles = planProfiles(contents.lights, plan);
  const backplate = planBackplate(sources.backplate, plan);
  const sections = planSections(contents, origin, plan);
  const dressingOf = ({ piece }: Batch) => contents.pieces[piece]?.dressing;
  const dressing = planDressing(sources.arrangement, dressingOf, materials.slots, plan);
  const { local, directional, directionalPower } = punctualLights(contents.lights, origin, profiles, groups.ofLight);
  const localLights = [...emitters.lights, ...local];
  const environmentPower = environment.sampledPower * document.environment.strength;
  const media = planMedia(batches, materialIn);
  const sharpRadiance = (): number | undefined => (environmentPower > 0 ? environment.sharpRadiance() : undefined);
  const caustics = planCaustics(batches, materialIn, {
    firstRuns: emitters.firstRuns,
    punctual: local.length + directional.length > 0,
    sharpRadiance,
  });
  const bounds = { min: sub(sources.arrangement.bounds.min, origin), max: sub(sources.arrangement.bounds.max, origin) };

  const header: RecordOf<typeof SCENE_HEADER> = {
    ...sources.lookup,
    ...sections.header,
    ...floorHeader(document.floor),
    backplate: backplate.address,
    ...groundHeader(document, environment.panorama, sources.arrangement),
    ...fogHeader(
      document.fog,
      bounds,
      localLights.reduce((top, light) => Math.max(top, light.bounds.max.y), -Infinity),
    ),
    media: plan.reserve(media.list.length * MEDIUM.slots),
    sharpRadiance: Math.min((caustics.sharpRadiance ?? Infinity) * (document.environment.strength || 1), FAR),
    instanceTree: bvh ? reserveBvh(bvh, plan) : NONE,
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
  for (const [material, group] of groups.ofMaterial)
    tables[4 * materials.slots[material] + MATERIAL.offsets.lightGroup] = group;
  write(SCENE_HEADER, tables, 0, header);
  profiles.write(tables);
  backplate.write(tables);
  sections.write(tables);
  dressing.write(tables);

  const used = new Set<Feature>([...media.features, ...dressing.features]);
  if (bvh) writeBvh(bvh, tables, header.instanceTree, (place) => bvh.order[place]);
  writeInstances(
    { ...sources, sections, media, caustics, dressing, firstRuns: emitters.firstRuns },
    tables,
    header.instances,
  ).forEach((feature) => used.add(feature));
  media.list.forEach((medium, index) => write(MEDIUM, tables, header.media + index * MEDIUM.slots, medium));

  const lightIndices = tables.subarray(4 * header.lightIndices, 4 * header.lightIndices + emitters.runCount).fill(NONE);
  writeLightTree(localLights, tables, header.lightTree).forEach(({ record, run }, index) => {
    write(LOCAL_LIGHT, tables, header.localLights + index * LOCAL_LIGHT.slots, record);
    if (run !== NONE) lightIndices[run] = index;
    used.add(run === NONE ? 'punctualLights' : 'areaLights');
    if (record.profile !== NONE) used.add('lightProfiles');
  });
  directional.forEach((light, index) =>
    write(DIRECTIONAL_LIGHT, tables, header.directionalLights + index * DIRECTIONAL_LIGHT.slots, light),
  );
  if (contents.planes.length > 0) used.add('sections');
  if (header.groundRadius > 0) used.add('ground');
  if (header.floorReflection > 0) used.add('floorReflection');
  if (header.backplate !== NONE) used.add('backplate');
  if (header.fogDensity > 0) used.add('fog');
  if (caustics.casters.length > 0) used.add('caustics');
  if (directional.length > 0) used.add('directionalLights');
  if (environment.width > 0) used.add('environment');
  if (environment.compact) used.add('largeEnvironment');
  return {
    tables,
    features: [...used],
    casters: caustics.casters,
    roomCasters: caustics.roomCasters,
    lightGroups: withPowers(groups.list, localLights, directional),
    causticBlur: caustics.blur,
    brightestSharpLight: caustics.brightest,
  };
}
