// What a walk needs to know of the scene: where it starts, its pace, and what is in the way.
import type { Obstacles } from '../../camera/obstacles.ts';
import { multiply } from '../../math/matrix.ts';
import { addScaled, ONE, vec3 } from '../../math/vector.ts';
import type { SceneDocument, SceneObject } from '../document.ts';
import { placementOf } from '../editing/placement.ts';
import { shapeMesh } from '../meshes/shapes.ts';
import type { SceneAssets } from '../persistence/assets.ts';
import { obstacleGrid, type Solid } from './obstacle-grid.ts';
import { startOfWalk, subjectIn, type WalkStart } from './scene-views.ts';

type Models = Pick<SceneAssets, 'model'>;

export interface WalkGround extends WalkStart {
  readonly obstacles: Obstacles;
}

/** In eye heights from the start: how far things stop a walk that is not in a building. */
const OPEN_RANGE = vec3(8, 3, 8);

function solidsOf(object: SceneObject, assets: Models): Solid[] {
  const placement = placementOf(object);
  if (object.kind === 'shape') return [{ mesh: shapeMesh(object.shape), placements: [placement] }];
  if (object.kind !== 'model') return [];
  const { pieces, ground } = subjectIn(object, assets);
  return [...pieces, ...ground].map(({ mesh, placements }) => ({
    mesh,
    placements: placements.map((own) => multiply(placement, own)),
  }));
}

export function walkGround(document: SceneDocument, assets: Models, aspect: number): WalkGround {
  const start = startOfWalk(document, assets, aspect);
  const {
    fence,
    eyeHeight,
    camera: { eye },
  } = start;
  const region = fence
    ? { min: addScaled(fence.min, ONE, -eyeHeight), max: addScaled(fence.max, ONE, eyeHeight) }
    : { min: addScaled(eye, OPEN_RANGE, -eyeHeight), max: addScaled(eye, OPEN_RANGE, eyeHeight) };
  const solids = document.objects.flatMap((object) => (object.visible ? solidsOf(object, assets) : []));
  return { ...start, obstacles: obstacleGrid(solids, region, eyeHeight) };
}
