// The edit that poses a model. A view from one of the model's own cameras rides along with that camera.
import type { Camera } from '../../camera/camera.ts';
import { viewBasis } from '../../camera/viewport.ts';
import { multiply, type Affine } from '../../math/matrix.ts';
import { degrees, radians } from '../../math/scalar.ts';
import { addScaled, distance, length, negate, normalize, vec3, ZERO } from '../../math/vector.ts';
import type { Pose } from '../document.ts';
import { changeObject, findObject, type Edit } from '../editing/edits.ts';
import type { Model, ModelCamera } from '../model.ts';
import { placementOf } from '../editing/placement.ts';
import type { Motion } from './motion.ts';
import { inPose } from './posed-objects.ts';

/** What this edit needs of a model. The page holds no more of one. */
export type CameraRig = Pick<Model, 'cameras' | 'motion'>;

/** A model's clips, with only the tracks that bear on its cameras. */
export function cameraMotion({ cameras, motion }: Model): Motion | undefined {
  if (!motion) return undefined;
  const carriers = new Set<number>();
  for (const { mount } of cameras)
    for (let node = mount?.node; node !== undefined; node = motion.nodes[node].parent) carriers.add(node);
  const clips = motion.clips.map((clip) => ({
    ...clip,
    tracks: clip.tracks.filter(
      ({ target: { kind, index } }) => kind === 'camera' || (kind === 'node' && carriers.has(index)),
    ),
  }));
  return { nodes: carriers.size > 0 ? motion.nodes : [], deformers: [], clips };
}

function standpointOf({ placement }: ModelCamera, ofModel: Affine) {
  const { y, z, translation: eye } = multiply(ofModel, placement);
  return { eye, ...viewBasis({ eye: ZERO, target: normalize(negate(z)), up: y }) };
}

function looksThrough(view: Camera, camera: ModelCamera, ofModel: Affine): boolean {
  const { eye, tn } = standpointOf(camera, ofModel);
  return (
    distance(eye, view.eye) <= 1e-6 * (length(eye) + distance(eye, view.target)) &&
    distance(tn, viewBasis(view).tn) < 1e-5
  );
}

const spanOf = (camera: ModelCamera): number =>
  camera.projection === 'perspective' ? Math.tan(camera.yfov / 2) : camera.height;

/** The lens stays the user's, and zooms as much as the file's does. */
function carried(view: Camera, from: ModelCamera, to: ModelCamera, ofModel: Affine): Camera {
  if (JSON.stringify(from) === JSON.stringify(to)) return view;
  const { eye, tn, bn, vn } = standpointOf(to, ofModel);
  const isLevel = Math.abs(bn.y) < 1e-6 && vn.y > 1e-2;
  const fov = degrees(2 * Math.atan((Math.tan(radians(view.fov) / 2) * spanOf(to)) / spanOf(from)));
  return {
    ...view,
    eye,
    target: addScaled(eye, tn, distance(view.eye, view.target)),
    up: isLevel ? vec3(0, 1, 0) : vn,
    fov,
  };
}

/** Without a pose, the model goes back to rest. */
export function changePose(id: string, pose: Pose | undefined, { cameras, motion }: CameraRig): Edit {
  return (document) => {
    const object = findObject(document, id);
    if (object?.kind !== 'model') return document;
    const rig = { parts: [], materials: [], lights: [], cameras, motion };
    const [before, after] = [object.pose, pose].map((at) => inPose(rig, at).cameras);
    const placement = placementOf(object);
    const ridden = before.findIndex((camera) => looksThrough(document.camera, camera, placement));
    const camera = ridden < 0 ? document.camera : carried(document.camera, before[ridden], after[ridden], placement);
    const { pose: _former, ...atRest } = object;
    return changeObject(id, () => (pose ? { ...atRest, pose } : atRest))({ ...document, camera });
  };
}
