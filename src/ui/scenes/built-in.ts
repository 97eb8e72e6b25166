// Suits a built-in scene, which is composed for a wide picture, to the stage that it is about to be shown on.
import { orbit } from '../../camera/orbit.ts';
import { degrees, radians } from '../../math/scalar.ts';
import type { SceneDocument } from '../../scene/document.ts';
import { changeSettings } from '../../scene/editing/edits.ts';
import { composed, stageAspect } from '../stage/stage-view.ts';

/**
 * A narrower stage takes in as much width as one of this shape would, so that it does not cut the subject off. The
 * poster's style has the same number.
 */
const NARROWEST = 0.85;

export function fittedToStage(document: SceneDocument): SceneDocument {
  const widening = NARROWEST / Math.max(stageAspect.value, 0.3);
  if (widening <= 1) return { ...document, camera: composed(document.camera) };
  const before = radians(document.camera.fov) / 2;
  const after = Math.atan(Math.tan(before) * widening);
  // Looking down a little more gives most of the added height to the ground, and keeps the horizon out of a set built
  // without one.
  return changeSettings('camera', {
    ...orbit(composed(document.camera), 0, 0.75 * (after - before)),
    fov: Math.round(degrees(2 * after)),
  })(document);
}
