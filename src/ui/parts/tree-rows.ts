// The rows that a tree of parts shows, from their paths.
import { kept } from '../../math/kept.ts';
import { groupsOver } from '../../scene/parts/references.ts';

export interface TreeRow {
  readonly path: string;
  readonly label: string;
  readonly depth: number;
  /** The paths of the parts at it or below it. */
  readonly parts: string[];
  readonly children: TreeRow[];
}

/** The top rows. Groups that merely wrap the whole model are left out. */
export function treeOf(paths: readonly string[]): readonly TreeRow[] {
  const root: TreeRow = { path: '/', label: '', depth: -1, parts: [], children: [] };
  const rows = new Map<string, TreeRow>();
  for (const part of paths) {
    let parent = root;
    for (const path of groupsOver(part).slice(1)) {
      const above = parent;
      parent = kept(rows, path, () => {
        const label = path.slice(path.lastIndexOf('/') + 1).replace(/~(\d+)$/, ' ($1)');
        const row = { path, label, depth: above.depth + 1, parts: [], children: [] };
        above.children.push(row);
        return row;
      });
      parent.parts.push(part);
    }
  }
  let top = root;
  while (top.children.length === 1 && top.children[0].children.length > 0) [top] = top.children;
  return top.children;
}

/** A row that is both among `rows` and below an open one is given once. */
export const openRows = (rows: readonly TreeRow[], open: ReadonlySet<string>): TreeRow[] => [
  ...new Set(rows.flatMap((row) => (open.has(row.path) ? [row, ...openRows(row.children, open)] : [row]))),
];

/** The rows whose names hold the text, at any depth. */
export const foundRows = (rows: readonly TreeRow[], text: string): TreeRow[] =>
  rows.flatMap((row) => [
    ...(row.label.toLowerCase().includes(text.toLowerCase()) ? [row] : []),
    ...foundRows(row.children, text),
  ]);
