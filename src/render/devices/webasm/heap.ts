// One WebAssembly memory that holds all of a device's buffers and images, so that kernels read and write them in place.

export interface Region {
  /** In slots of 16 bytes. */
  readonly first: number;
  readonly slots: number;
}

/** The start of the memory holds the running kernel's arguments. */
export const HEADER_SLOTS = 1024;

/** `i32.atomic.rmw.add` */
export const ATOMIC_ADD = [0xfe, 0x1e, 2, 0];

const LAST_OF_HEADER = 16 * (HEADER_SLOTS - 1);

/** The byte addresses of what follows the arguments. */
export const HEADER = {
  /** A run's first cell, and the count of its cells that threads have claimed. */
  firstCell: LAST_OF_HEADER,
  claimed: LAST_OF_HEADER + 4,
  /** The address of the first scratch memory that no thread has. */
  freeScratch: LAST_OF_HEADER + 8,
  /** The address of the scene's world tree, or 0. It is often read, so it has a cache line that no thread writes. */
  worldTree: LAST_OF_HEADER - 128,
};

/** The end of the memory is left unused, so that a kernel may read this far past an address that it has checked. */
export const MARGIN_SLOTS = 64;

const PAGE_SLOTS = 4096;
/** Regions start where a cache line does. */
const LINE_SLOTS = 4;

/** 4 GB, and less for phones that cannot reserve so many addresses. Only the pages in use take up memory. */
const PAGE_LIMITS = [65536, 32768, 16384, 4096];

function reserve(
  shared: boolean,
  [maximumPages, ...smaller]: number[],
): { memory: WebAssembly.Memory; maximumPages: number } {
  try {
    return { memory: new WebAssembly.Memory({ initial: 1, maximum: maximumPages, shared }), maximumPages };
  } catch (error) {
    if (smaller.length === 0) throw error;
    return reserve(shared, smaller);
  }
}

export class Heap {
  readonly memory: WebAssembly.Memory;
  readonly maximumPages: number;
  readonly shared: boolean;
  /** In order of address. */
  private readonly regions: Region[] = [];

  constructor(shared: boolean) {
    ({ memory: this.memory, maximumPages: this.maximumPages } = reserve(shared, PAGE_LIMITS));
    this.shared = shared;
  }

  get capacity(): number {
    return this.maximumPages * PAGE_SLOTS - HEADER_SLOTS - MARGIN_SLOTS;
  }

  /** The last slot that a kernel may address. */
  get lastSlot(): number {
    return this.memory.buffer.byteLength / 16 - MARGIN_SLOTS - 1;
  }

  /** Takes the first gap that is large enough. There is room to spare, since a kernel writes four pixels at once. */
  allocate(size: number): Region {
    const slots = Math.ceil((size + 3) / LINE_SLOTS) * LINE_SLOTS;
    const gapStarts = [HEADER_SLOTS, ...this.regions.map((region) => region.first + region.slots)];
    const index = gapStarts.findIndex((start, gap) => start + slots <= (this.regions[gap]?.first ?? Infinity));
    const first = gapStarts[index];
    this.growTo(first + slots, size);
    const region = { first, slots };
    this.regions.splice(index, 0, region);
    return region;
  }

  free(region: Region): void {
    this.regions.splice(this.regions.indexOf(region), 1);
  }

  /** Valid until the next allocation. */
  floats({ first, slots }: Region): Float32Array {
    return new Float32Array(this.memory.buffer, 16 * first, 4 * slots);
  }

  private growTo(end: number, size: number): void {
    if (end <= this.lastSlot) return;
    try {
      this.memory.grow(Math.ceil((end - this.lastSlot) / PAGE_SLOTS));
    } catch (cause) {
      const [more, used] = [size, end - size].map((slots) => Math.ceil(slots / 2 ** 16));
      throw new RangeError(`webasm has no room for ${more} MB on top of the ${used} MB in use.`, { cause });
    }
  }
}
