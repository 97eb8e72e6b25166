// Turns a scene document into flat buffers, and after an edit does again only the work that the edit undid.
import type { SceneBuffers } from '../kernels/scene.ts';
import { needsMattes } from '../scene/passes.ts';
import type { SceneAssets } from '../scene/persistence/assets.ts';
import type { SceneDocument } from '../scene/document.ts';
import type { Mesh, Panorama } from '../scene/model.ts';
import { planesOf } from '../scene/editing/sections.ts';
import { contentsOf, type Contents, type PlacedPart } from './contents.ts';
import { FLOOR_MESH, floorMaterial } from './floor.ts';
import { arrange, FLOOR_PIECE, sameArrangement, type Arrangement } from './geometry/arrangement.ts';
import { buildMeshTree, type MeshTree } from './geometry/mesh-tree.ts';
import { packMeshes, type PackedMeshes } from './geometry/pack-meshes.ts';
import { refitMeshTree } from './geometry/refit.ts';
import { sheetMaterials } from './glass/media.ts';
import { materialOf } from './instances.ts';
import { packEnvironment, type EnvironmentSummary } from './lights/environment.ts';
import { packLookup, type PackedLookup } from './lookup.ts';
import { MaterialPacker } from './materials.ts';
import { matteNames } from './matte-names.ts';
import type { InstanceOwner, SceneUpdate } from './packed-scene.ts';
import { cut } from './sections/cut.ts';
import { packTables } from './tables.ts';
import { GUARANTEED_TEXELS } from './textures.ts';
import { determinant } from '../math/matrix.ts';

type Changes = { -readonly [Name in keyof SceneBuffers]?: SceneBuffers[Name] };

/** What is known of the buffers that the receiver holds. */
interface Sent {
  meshes?: { readonly trees: ReadonlySet<MeshTree>; readonly addresses: PackedMeshes['addresses'] };
  environment?: { readonly panorama: Panorama | undefined; readonly summary: EnvironmentSummary };
  lookup?: PackedLookup['header'];
}

export class ScenePacker {
  /** How many texels the receiver's device has room for. */
  texelBudget = GUARANTEED_TEXELS;
  readonly #trees = new WeakMap<Mesh, MeshTree>();
  readonly #materials = new MaterialPacker();
  #meshBuilds = 0;
  #arranged:
    | { readonly pieces: readonly PlacedPart[]; readonly withFloor: boolean; readonly arrangement: Arrangement }
    | undefined;
  #sent: Sent = {};

  /** Makes the next update a complete one, for a receiver that has lost what it was sent. */
  resend(): void {
    this.#sent = {};
    this.#materials.resend();
  }

  pack(document: SceneDocument, assets: SceneAssets): SceneUpdate {
    try {
      return this.#pack(document, assets);
    } catch (error) {
      // Some buffers may have been noted as sent, though now none will be.
      this.resend();
      throw error;
    }
  }

  #pack(document: SceneDocument, assets: SceneAssets): SceneUpdate {
    const contents = contentsOf(document, assets);
    cut(contents, planesOf(document));
    const withFloor = document.floor.kind !== 'none';
    if (withFloor) contents.materials.push(floorMaterial(document.floor));
    const trees = this.#treesOf([FLOOR_MESH, ...contents.meshes]);

    const buffers: Changes = {};
    const addresses = this.#packMeshes(trees, buffers);
    const environment = this.#packEnvironment(assets.panorama, buffers);
    const lookup = this.#packLookup(buffers);
    const arrangement = this.#arrange(contents.pieces, withFloor);
    const sheets = new Set(sheetMaterials(arrangement.batches, (batch) => materialOf(contents, batch)));
    for (const [index, material] of contents.materials.entries())
      if (sheets.has(material)) contents.materials[index] = { ...material, solid: false };
    const materials = this.#materials.pack(contents.materials, this.texelBudget);
    if (materials.texels) buffers.texels = materials.texels;
    const { tables, lightGroups, features, casters, roomCasters, causticBlur, brightestSharpLight } = packTables({
      document,
      contents,
      arrangement,
      addresses,
      materials,
      environment,
      lookup,
      backplate: materials.features.includes('transmission') ? assets.backplate : undefined,
    });

    const owners = ownersOf(contents, arrangement);
    return {
      buffers: { ...buffers, tables },
      features: [...new Set([...features, ...materials.features])].sort(),
      origin: arrangement.origin,
      bounds: arrangement.bounds,
      casters,
      roomCasters,
      causticBlur,
      brightestSharpLight,
      owners,
      lightGroups,
      mattes: needsMattes(document) ? matteNames(document, assets, owners) : undefined,
      triangles: arrangement.batches.reduce(
        (sum, { piece, tree, count }) => sum + (piece === FLOOR_PIECE ? 0 : count * tree.bvh!.order.length),
        0,
      ),
      warnings: [...meshWarnings(trees), ...materials.warnings, ...environment.warnings],
      meshBuilds: this.#meshBuilds,
    };
  }

  #treesOf(meshes: readonly Mesh[]): MeshTree[] {
    const triangles = meshes.reduce((sum, { indices }) => sum + indices.length / 3, 0);
    return meshes.map((mesh) => this.#treeOf(mesh, triangles));
  }

  /** A pose is always fitted from the rest pose's tree, so its picture does not depend on the poses before it. */
  #treeOf(mesh: Mesh, sceneTriangles: number): MeshTree {
    if (!this.#trees.has(mesh)) {
      const refitted = mesh.poseOf && refitMeshTree(this.#treeOf(mesh.poseOf, sceneTriangles), mesh);
      this.#trees.set(mesh, refitted ?? buildMeshTree(mesh, sceneTriangles));
      if (!refitted && mesh !== FLOOR_MESH) this.#meshBuilds++;
    }
    return this.#trees.get(mesh)!;
  }

  #packMeshes(trees: readonly MeshTree[], buffers: Changes): PackedMeshes['addresses'] {
    const sent = this.#sent.meshes;
    if (sent?.trees.size === trees.length && trees.every((tree) => sent.trees.has(tree))) return sent.addresses;
    const { addresses, ...packed } = packMeshes(trees);
    Object.assign(buffers, packed);
    this.#sent.meshes = { trees: new Set(trees), addresses };
    return addresses;
  }

  #packEnvironment(panorama: Panorama | undefined, buffers: Changes): EnvironmentSummary {
    if (!this.#sent.environment || this.#sent.environment.panorama !== panorama) {
      const { environment, summary } = packEnvironment(panorama);
      buffers.environment = environment;
      this.#sent.environment = { panorama, summary };
    }
    return this.#sent.environment.summary;
  }

  #packLookup(buffers: Changes): PackedLookup['header'] {
    if (!this.#sent.lookup) {
      const { lookup, header } = packLookup();
      buffers.lookup = lookup;
      this.#sent.lookup = header;
    }
    return this.#sent.lookup;
  }

  #arrange(pieces: readonly PlacedPart[], withFloor: boolean): Arrangement {
    if (this.#arranged?.withFloor !== withFloor || !sameArrangement(this.#arranged.pieces, pieces)) {
      this.#arranged = { pieces, withFloor, arrangement: arrange(pieces, withFloor, (mesh) => this.#trees.get(mesh)!) };
    }
    return this.#arranged.arrangement;
  }
}

function ownersOf({ pieces, materials }: Contents, { batches }: Arrangement): InstanceOwner[] {
  const counts = new Uint32Array(pieces.length);
  for (const { piece, count } of batches) if (piece !== FLOOR_PIECE) counts[piece] = count;
  let next = 0;
  return pieces.map(({ objectId, part, material, copies, shown: listed, lamp }, piece) => {
    // Copies that are scaled to nothing have no instance.
    const isSeen = (_: number, place: number): boolean => determinant(copies[place]) !== 0;
    const shown = counts[piece] === copies.length ? listed : (listed ?? [...copies.keys()]).filter(isSeen);
    const firstInstance = next;
    next += counts[piece];
    return { objectId, part, shown, lamp, materialName: materials[material].name, firstInstance, count: counts[piece] };
  });
}

function meshWarnings(trees: readonly MeshTree[]): string[] {
  const total = (count: (tree: MeshTree) => number): number => trees.reduce((sum, tree) => sum + count(tree), 0);
  const triangles = (count: number): string => (count === 1 ? '1 triangle' : `${count} triangles`);
  const flat = total((tree) => tree.flatTriangles);
  const broken = total((tree) => tree.brokenTriangles);
  const unnormalled = total((tree) => tree.zeroNormals);
  return [
    flat > 0 && `Left out ${triangles(flat)} with no area.`,
    broken > 0 && `Left out ${triangles(broken)} with a corner that is not a finite number.`,
    unnormalled > 0 && 'Some normals are zero or not finite; the triangles’ own are used there.',
  ].filter((warning) => warning !== false);
}
