// Builds a bounding volume hierarchy over boxes, by the surface area heuristic with binning (Wald 2007).
// Boxes are six floats in flat arrays (low corner, high corner), because there may be millions.

export const BOX_FLOATS = 6;
/** No leaf has more nodes above it. */
export const BVH_MOST_DEPTH = 72;

export interface Bvh {
  readonly nodeCount: number;
  readonly boxes: Float32Array;
  /** An inner node's first child (the second follows it), or a leaf's first place in `order`. */
  readonly first: Uint32Array;
  /** A leaf's number of items; 0 for an inner node. */
  readonly count: Uint8Array;
  /** The items, leaf by leaf. */
  readonly order: Uint32Array;
}

export interface BvhOptions {
  readonly maxLeafSize: number;
  /** What it costs to step into a node and test its two children, in item tests. */
  readonly stepCost: number;
}

interface Split {
  readonly axis: number;
  /** Items whose doubled centre lies below this go to the first child. */
  readonly position: number;
  /** The sum over both children of area times item count. */
  readonly cost: number;
}

/** Below this, nodes are simply halved, which ends as many items as a float can count within 24 more levels. */
const DEEPEST_SPLIT = BVH_MOST_DEPTH - 24;

const MAX_BINS = 24;
const binBoxes = new Float32Array(MAX_BINS * BOX_FLOATS);
const binCounts = new Uint32Array(MAX_BINS);
const costsAbove = new Float64Array(MAX_BINS);
const sweep = new Float32Array(BOX_FLOATS);

function clear(boxes: Float32Array, at: number): void {
  boxes[at] = boxes[at + 1] = boxes[at + 2] = Infinity;
  boxes[at + 3] = boxes[at + 4] = boxes[at + 5] = -Infinity;
}

function grow(boxes: Float32Array, at: number, others: Float32Array, from: number): void {
  if (others[from] < boxes[at]) boxes[at] = others[from];
  if (others[from + 1] < boxes[at + 1]) boxes[at + 1] = others[from + 1];
  if (others[from + 2] < boxes[at + 2]) boxes[at + 2] = others[from + 2];
  if (others[from + 3] > boxes[at + 3]) boxes[at + 3] = others[from + 3];
  if (others[from + 4] > boxes[at + 4]) boxes[at + 4] = others[from + 4];
  if (others[from + 5] > boxes[at + 5]) boxes[at + 5] = others[from + 5];
}

export function halfArea(boxes: Float32Array, at: number): number {
  const x = boxes[at + 3] - boxes[at];
  const y = boxes[at + 4] - boxes[at + 1];
  const z = boxes[at + 5] - boxes[at + 2];
  return x * y + y * z + z * x;
}

/** The cheapest split across one axis, or `best` if that is cheaper still. */
function splitAcross(
  items: Float32Array,
  start: number,
  end: number,
  axis: number,
  best: Split | undefined,
): Split | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (let at = start * BOX_FLOATS + axis; at < end * BOX_FLOATS; at += BOX_FLOATS) {
    const center = items[at] + items[at + 3];
    if (center < low) low = center;
    if (center > high) high = center;
  }
  if (low === high) return best;

  const bins = Math.min(MAX_BINS, end - start + 1);
  const binsPerUnit = (bins * 0.9999) / (high - low);
  for (let bin = 0; bin < bins; bin++) {
    clear(binBoxes, bin * BOX_FLOATS);
    binCounts[bin] = 0;
  }
  for (let at = start * BOX_FLOATS; at < end * BOX_FLOATS; at += BOX_FLOATS) {
    const bin = ((items[at + axis] + items[at + axis + 3] - low) * binsPerUnit) | 0;
    binCounts[bin]++;
    grow(binBoxes, bin * BOX_FLOATS, items, at);
  }

  clear(sweep, 0);
  for (let bin = bins - 1, above = 0; bin > 0; bin--) {
    grow(sweep, 0, binBoxes, bin * BOX_FLOATS);
    above += binCounts[bin];
    costsAbove[bin] = halfArea(sweep, 0) * above;
  }
  clear(sweep, 0);
  let leastCost = best?.cost ?? Infinity;
  let leastBin = 0;
  for (let bin = 1, below = 0; bin < bins; bin++) {
    grow(sweep, 0, binBoxes, (bin - 1) * BOX_FLOATS);
    below += binCounts[bin - 1];
    const cost = halfArea(sweep, 0) * below + costsAbove[bin];
    if (cost < leastCost) {
      leastCost = cost;
      leastBin = bin;
    }
  }
  return leastBin > 0 ? { axis, position: low + leastBin / binsPerUnit, cost: leastCost } : best;
}

/** Moves the first child's items to the front, and returns where the second's begin. */
function partition(
  items: Float32Array,
  order: Uint32Array,
  start: number,
  end: number,
  { axis, position }: Split,
): number {
  const goesFirst = (item: number): boolean =>
    items[item * BOX_FLOATS + axis] + items[item * BOX_FLOATS + axis + 3] < position;
  let front = start;
  let back = end - 1;
  for (;;) {
    while (front <= back && goesFirst(front)) front++;
    while (front <= back && !goesFirst(back)) back--;
    if (front > back) return front;
    swap(order, front, back);
    for (let i = 0; i < BOX_FLOATS; i++) swap(items, front * BOX_FLOATS + i, back * BOX_FLOATS + i);
  }
}

function swap(values: Float32Array | Uint32Array, a: number, b: number): void {
  const held = values[a];
  values[a] = values[b];
  values[b] = held;
}

/** `items` holds at least one finite box, and is reordered along with the result's `order`. */
export function buildBvh(items: Float32Array, options: BvhOptions): Bvh {
  const steps = growBvh(items, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** A few milliseconds' work. */
const ITEMS_A_STEP = 32_768;

/** The same in steps, between which the caller may do other things. */
export function* growBvh(items: Float32Array, { maxLeafSize, stepCost }: BvhOptions): Generator<void, Bvh> {
  const itemCount = items.length / BOX_FLOATS;
  const order = new Uint32Array(itemCount).map((_, item) => item);
  const mostNodes = 2 * itemCount - 1;
  const boxes = new Float32Array(mostNodes * BOX_FLOATS);
  const first = new Uint32Array(mostNodes);
  const count = new Uint8Array(mostNodes);
  let nodeCount = 1;

  // Each pending task is four numbers: a node, its depth, and the start and end of its items.
  const pending = [0, 0, 0, itemCount];
  let sorted = 0;
  while (pending.length > 0) {
    if (sorted > ITEMS_A_STEP) {
      sorted = 0;
      yield;
    }
    const end = pending.pop()!;
    const start = pending.pop()!;
    const depth = pending.pop()!;
    const node = pending.pop()!;
    clear(boxes, node * BOX_FLOATS);
    for (let item = start; item < end; item++) grow(boxes, node * BOX_FLOATS, items, item * BOX_FLOATS);

    const size = end - start;
    sorted += size;
    let split: Split | undefined;
    if (size > Math.min(stepCost, maxLeafSize) && depth < DEEPEST_SPLIT)
      for (let axis = 0; axis < 3; axis++) split = splitAcross(items, start, end, axis, split);
    const pays = split !== undefined && split.cost < (size - stepCost) * halfArea(boxes, node * BOX_FLOATS);
    if (size <= maxLeafSize && !pays) {
      first[node] = start;
      count[node] = size;
      continue;
    }

    // Items that cannot be told apart are simply halved.
    let middle = split ? partition(items, order, start, end, split) : start;
    if (middle === start || middle === end) middle = (start + end) >> 1;
    first[node] = nodeCount;
    pending.push(nodeCount + 1, depth + 1, middle, end, nodeCount, depth + 1, start, middle);
    nodeCount += 2;
  }
  if (nodeCount === mostNodes) return { nodeCount, boxes, first, count, order };
  return {
    nodeCount,
    boxes: boxes.slice(0, nodeCount * BOX_FLOATS),
    first: first.slice(0, nodeCount),
    count: count.slice(0, nodeCount),
    order,
  };
}

/** For a wider tree. The largest children, which most rays would meet anyway, give way to their own. */
export function childrenOf({ boxes, first, count }: Bvh, node: number, most: number): number[] {
  const children = [first[node], first[node] + 1];
  while (children.length < most) {
    let largest = -1;
    let largestArea = -1;
    for (let i = 0; i < children.length; i++) {
      const area = halfArea(boxes, children[i] * BOX_FLOATS);
      if (count[children[i]] > 0 || area <= largestArea) continue;
      largest = i;
      largestArea = area;
    }
    if (largest < 0) break;
    children[largest] = first[children[largest]];
    children.push(children[largest] + 1);
  }
  return children;
}
