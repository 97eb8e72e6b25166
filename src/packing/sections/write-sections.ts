// Writes the section planes and the caps' outlines into `tables`.
import { CAP, CAP_EDGE, CAP_ROW, CUT, SECTION_PLANE } from '../../kernels/geometry/section-layouts.ts';
import { NONE } from '../../kernels/layouts.ts';
import { write, type Slots } from '../../math/records.ts';
import { clamp } from '../../math/scalar.ts';
import type { Vec3 } from '../../math/vector.ts';
import { heightAbove } from '../../scene/editing/sections.ts';
import type { Cap, Contents, PlacedPart } from '../contents.ts';
import type { SlotPlan } from '../slot-plan.ts';

export interface PlannedSections {
  readonly header: { readonly sections: number; readonly sectionCount: number };
  /** An instance's `section`. The floor is no piece. */
  sectionOf(piece: PlacedPart | undefined): number;
  write(tables: Slots): void;
}

/**
 * Each row lists the edges that reach into it, so a point is tested against few. There are as many rows as leave the
 * lists twice as long as the outline.
 */
function rowsOf({ edges }: Cap): Cap['edges'][] {
  const height = edges.reduce((sum, { from, to }) => sum + Math.abs(to.y - from.y), 0);
  const rows = Array.from({ length: Math.ceil(edges.length / height) }, (): Cap['edges'][number][] => []);
  // The margin allows for a kernel's rounding.
  const rowAt = (y: number, margin: number): number =>
    clamp(Math.floor((y + margin) * rows.length), 0, rows.length - 1);
  for (const edge of edges) {
    for (
      let row = rowAt(Math.min(edge.from.y, edge.to.y), -1e-6);
      row <= rowAt(Math.max(edge.from.y, edge.to.y), 1e-6);
      row++
    )
      rows[row].push(edge);
  }
  return rows;
}

export function planSections({ planes, pieces }: Contents, origin: Vec3, plan: SlotPlan): PlannedSections {
  const sections = plan.reserve(planes.length * SECTION_PLANE.slots);
  const caps = new Map(
    pieces
      .flatMap(({ cap }) => cap ?? [])
      .map((cap) => {
        const rows = rowsOf(cap);
        const slots = rows.reduce((sum, edges) => sum + CAP_ROW.slots + edges.length * CAP_EDGE.slots, CAP.slots);
        return [cap, { rows, address: plan.reserve(slots) }];
      }),
  );

  return {
    header: { sections, sectionCount: planes.length },
    sectionOf: (piece) => (!piece || piece.lamp ? NONE : piece.cap ? caps.get(piece.cap)!.address : CUT),
    write(tables) {
      planes.forEach((plane, index) =>
        write(SECTION_PLANE, tables, sections + index * SECTION_PLANE.slots, {
          ...plane,
          offset: -heightAbove(plane, origin),
        }),
      );
      for (const [{ plane }, { rows, address }] of caps) {
        write(CAP, tables, address, { plane, rows: rows.length });
        let first = address + CAP.slots + rows.length * CAP_ROW.slots;
        rows.forEach((edges, row) => {
          write(CAP_ROW, tables, address + CAP.slots + row * CAP_ROW.slots, { first, count: edges.length });
          edges.forEach((edge, index) => write(CAP_EDGE, tables, first + index * CAP_EDGE.slots, edge));
          first += edges.length * CAP_EDGE.slots;
        });
      }
    },
  };
}
