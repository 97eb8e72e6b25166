// The accessors that kernels get in tests. They throw at a read whose result a GPU does not promise.
import * as records from '../../../src/math/records.ts';
import type { Slots } from '../../../src/math/records.ts';

export * from '../../../src/math/records.ts';

function checkIndex(what: string, index: number, count: number): void {
  if (!Number.isInteger(index) || index < 0 || index >= count)
    throw new RangeError(`A kernel read ${what} ${index} of ${count}, which is out of bounds.`);
}

function checkFloats(buffer: Slots, slot: number, first: number, count: number): void {
  checkIndex('slot', slot, Math.ceil(buffer.length / 4));
  checkIndex('float', first, Infinity);
  for (let at = 4 * slot + first; at < 4 * slot + first + count; at++) {
    checkIndex('float', at, buffer.length);
    if (!Number.isFinite(buffer[at])) throw new RangeError(`A kernel read ${buffer[at]}, which is undefined on a GPU.`);
  }
}

export const loadSlot: typeof records.loadSlot = (buffer, slot) => {
  checkFloats(buffer, slot, 0, 4);
  return records.loadSlot(buffer, slot);
};

export const loadFloat: typeof records.loadFloat = (buffer, slot, index) => {
  checkFloats(buffer, slot, index, 1);
  return records.loadFloat(buffer, slot, index);
};

export const loadPixel: typeof records.loadPixel = (image, x, y) => {
  checkIndex('column', x, image.width);
  checkIndex('row', y, image.height);
  return loadSlot(image.data, y * image.width + x);
};

export const read: typeof records.read = (layout, buffer, slot) => {
  checkFloats(buffer, slot, 0, 4 * layout.slots);
  return records.read(layout, buffer, slot);
};

export const readItem: typeof records.readItem = (item, buffer, start, index) => {
  checkIndex('item', index, Infinity);
  return read(item, buffer, start + index * item.slots);
};
