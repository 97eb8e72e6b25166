// Keeps the world tree of the scene that is being traced, for as long as nothing in that scene moves.
import { INSTANCE } from '../../../../kernels/layouts.ts';
import { openWorld, type World } from '../../../../kernels/world.ts';
import type { Slots } from '../../../../math/records.ts';
import type { IndexRequest } from '../../../device.ts';
import type { Region } from '../heap.ts';
import { instanceCountOf } from './runs.ts';
import { growWorldTree } from './tree.ts';

/** With instances expanded. The tree takes about 30 bytes for each, and some times that while it is built. */
const MOST_TRIANGLES = 2_000_000;
/** For each thread. By then a picture has taken a few times as long as its tree will. */
const PATHS_A_TRIANGLE = 0.5;

interface Owner {
  readonly threads: number;
  createBuffer(data: Slots): Region;
  release(region: Region): void;
}

interface Held {
  /** Undefined if there was no room for it. */
  readonly tree: Region | undefined;
  readonly geometry: Region;
  readonly tables: Region;
  readonly places: Float32Array;
}

const { inverseX, inverseY, inverseZ, position, tree, triangles } = INSTANCE.offsets;
const PLACING = [tree, triangles, ...[inverseX, inverseY, inverseZ, position].flatMap((at) => [at, at + 1, at + 2])];

/** Which mesh each instance has, and where. */
function placesOf(world: World): Float32Array {
  return new Float32Array(instanceCountOf(world) * PLACING.length).map((_, at) => {
    const slot = world.header.instances + INSTANCE.slots * Math.floor(at / PLACING.length);
    return world.scene.tables[4 * slot + PLACING[at % PLACING.length]];
  });
}

const areEqual = (a: Float32Array, b: Float32Array): boolean =>
  a.length === b.length && a.every((value, at) => value === b[at]);

export class WorldTreeKeeper {
  private readonly owner: Owner;
  private held: Held | undefined;

  constructor(owner: Owner) {
    this.owner = owner;
  }

  /** For a kernel that reads these buffers. */
  treeFor(buffers: readonly Region[]): Region | undefined {
    const { held } = this;
    return held && buffers.includes(held.tables) && buffers.includes(held.geometry) ? held.tree : undefined;
  }

  async index(tables: Region, geometry: Region, request: IndexRequest): Promise<void> {
    const { held } = this;
    const world = openWorld(request.data);
    if (held?.geometry === geometry && (held.tables === tables || areEqual(held.places, placesOf(world)))) {
      this.held = { ...held, tables };
      return;
    }
    this.drop();
    const pays = request.paths >= PATHS_A_TRIANGLE * request.triangles * this.owner.threads;
    if (!pays || request.triangles === 0 || request.triangles > MOST_TRIANGLES) return;
    const steps = growWorldTree(world);
    let step = steps.next();
    for (; !step.done; step = steps.next()) await request.giveWay();
    this.drop();
    this.held = { tree: this.upload(step.value), geometry, tables, places: placesOf(world) };
  }

  /** Call it for every buffer that is released. */
  forget(buffer: Region): void {
    if (buffer === this.held?.geometry) this.drop();
  }

  private upload(data: Slots): Region | undefined {
    try {
      return this.owner.createBuffer(data);
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  private drop(): void {
    const region = this.held?.tree;
    this.held = undefined;
    if (region) this.owner.release(region);
  }
}
