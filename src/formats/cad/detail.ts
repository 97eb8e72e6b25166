// Meshes a model as finely as was asked, or as finely as fits.
import { MESH_DETAILS, type MeshDetail } from '../../scene/meshes/mesh-detail.ts';
import { LimitError } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import { SourceScene } from '../source/scene.ts';

/** `admit` counts triangles against their limit. */
type Attempt = (detail: MeshDetail, admit: (triangles: number) => void) => Promise<SourceScene>;

export async function atFittingDetail(
  reading: Reading,
  attempt: Attempt,
  detail = reading.detail,
): Promise<SourceScene> {
  let total = 0;
  try {
    return await attempt(detail, (triangles) => checkLimit('triangles', (total += triangles)));
  } catch (error) {
    const coarser = MESH_DETAILS[MESH_DETAILS.indexOf(detail) - 1];
    if (!(error instanceof LimitError) || !coarser) throw error;
    reading.warn(`The mesh is coarser than "${detail}", which did not fit (${error.message}).`);
    return atFittingDetail(reading, attempt, coarser);
  }
}
