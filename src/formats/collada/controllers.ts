// Collada's skins and morphs.
import { IDENTITY, multiply, type Affine } from '../../math/matrix.ts';
import { Influences, type Deformation, type Shape } from '../source/deformation.ts';
import { indexRange } from '../meshing/mesher.ts';
import type { Reading } from '../reading/reading.ts';
import { positionsOf } from './geometry.ts';
import { byId } from './library.ts';
import { arrayOf, inputsOf, namesFor, offsetOf, sourceOf, tupleSizeOf, valuesFor } from './sources.ts';
import { matrixAt } from './transforms.ts';
import { isFromRecentBlender, type XmlElement } from './xml.ts';

/** The array that holds a morph's weights, which is what clips drive. */
export const weightsOf = (morph: XmlElement): XmlElement | undefined =>
  inputsOf(morph.child('targets'), 'MORPH_WEIGHT')
    .map((input) => arrayOf(sourceOf(input)))
    .at(0);

/** Each target is a whole geometry, which holds either the points' places or their offsets. */
export function shapesOf(morph: XmlElement, mesh: XmlElement): Shape[] {
  const base = positionsOf(mesh);
  const weights = weightsOf(morph)?.numbers;
  const isRelative = morph.attributes.method === 'RELATIVE';
  return namesFor(morph.child('targets'), 'MORPH_TARGET').map((id, index) => {
    const target = positionsOf(byId(morph.document, id, 'geometry')?.child('mesh'));
    const count = Math.floor(Math.min(base.values.length / base.stride, target.values.length / target.stride));
    const offsets = new Float32Array(3 * count).map((_, i) => {
      const [point, axis] = [Math.floor(i / 3), i % 3];
      return target.values[target.stride * point + axis] - (isRelative ? 0 : base.values[base.stride * point + axis]);
    });
    return { weight: weights?.at(index) || 0, points: indexRange(count), offsets };
  });
}

/**
 * Joints are named by their `sid` within the instance's skeletons. Exporters also use a node's id or name, and leave
 * the skeleton out.
 */
function jointFinder(
  instance: XmlElement,
  placed: ReadonlyMap<XmlElement, number>,
): (name: string) => number | undefined {
  const skeletons = instance
    .all('skeleton')
    .flatMap(({ text }) => byId(instance.document, text, 'node')?.family() ?? [])
    .filter((node) => placed.has(node));
  const byName = new Map<string | undefined, XmlElement>();
  // The best match is set last.
  for (const nodes of [[...placed.keys()], skeletons]) {
    for (const key of ['name', 'id', 'sid'])
      for (const node of nodes.toReversed()) byName.set(node.attributes[key], node);
  }
  return (name) => {
    const node = byName.get(name);
    return node && placed.get(node);
  };
}

export interface SkinHolder {
  readonly instance: XmlElement;
  readonly node: number;
  /** The node's, in the document's coordinates. */
  readonly placement: Affine;
}

/** `placed` has the index of every node of the scene. */
export function skinOf(
  skin: XmlElement,
  holder: SkinHolder,
  placed: ReadonlyMap<XmlElement, number>,
  reading: Reading,
): Deformation['skin'] {
  const { instance, node, placement } = holder;
  const shape = skin.child('bind_shape_matrix')?.numbers ?? [];
  const fallback = { node, offset: shape.length >= 16 ? matrixAt(shape) : IDENTITY };
  // The bind shape should lead to the world. Recent Blender's leads only as far as the mesh's parent.
  const bindShape = isFromRecentBlender(skin) ? multiply(placement, fallback.offset) : fallback.offset;
  const binds = valuesFor(skin.child('joints'), 'INV_BIND_MATRIX');
  const find = jointFinder(instance, placed);
  const joints = namesFor(skin.child('joints'), 'JOINT').map((name, i) => {
    const joint = find(name);
    if (joint === undefined)
      reading.warn('Some joints of a skin are not in the scene, so parts of it stay as they were bound.');
    if (joint === undefined || binds.length < 16 * (i + 1)) return fallback;
    return { node: joint, offset: multiply(matrixAt(binds, 16 * i), bindShape) };
  });

  const table = skin.child('vertex_weights');
  if (!table) return { joints, fallback, influences: new Influences() };
  const [jointOffset, weightOffset] = ['JOINT', 'WEIGHT'].map((semantic) => offsetOf(inputsOf(table, semantic).at(0)));
  const [weights, size, pairs] = [valuesFor(table, 'WEIGHT'), tupleSizeOf(table), table.child('v')?.numbers ?? []];
  const influences = new Influences();
  let at = 0;
  table.child('vcount')?.numbers.forEach((count, point) => {
    if (at + size * count > pairs.length) throw table.error('<vcount> asks for more weights than <v> holds');
    for (let i = 0; i < count; i++, at += size) {
      // Joint -1 is the mesh itself.
      const joint = pairs[at + jointOffset];
      influences.add(point, joint in joints ? joint : joints.length, weights[pairs[at + weightOffset]]);
    }
  });
  return { joints, fallback, influences };
}
