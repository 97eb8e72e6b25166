// The allocator behind webasm's buffers and images.
import { expect, test } from 'vitest';
import { Heap, type Region } from '../../../src/render/devices/webasm/heap.ts';
import { seededRandom } from '../../support/chi-square.ts';

test('regions never overlap, and endless replacement keeps the memory flat', () => {
  const [heap, random, largest] = [new Heap(false), seededRandom(1), 10_000];
  const live: Region[] = [];
  for (let step = 0; step < 5000; step++) {
    if (live.length === 8) heap.free(live.splice(Math.floor(random() * 8), 1)[0]);
    const size = Math.floor(random() * largest);
    const region = heap.allocate(size);
    expect(region.slots).toBeGreaterThanOrEqual(size);
    expect(live.some(({ first, slots }) => first < region.first + region.slots && region.first < first + slots)).toBe(
      false,
    );
    live.push(region);
  }
  expect(heap.lastSlot).toBeLessThan(2 * 8 * largest);
});

test('running out is refused with the sizes, and loses nothing', () => {
  const heap = new Heap(false);
  const kept = heap.allocate(4);
  heap.floats(kept).fill(5);
  expect(() => heap.allocate(heap.capacity)).toThrow(/no room for \d+ MB on top of the \d+ MB in use/);
  expect(heap.floats(kept)[0]).toBe(5);
});
