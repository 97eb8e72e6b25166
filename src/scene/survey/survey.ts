// Studies a model as it opens. All that it finds is in the axes of the upright model.
import { transformPoint, type Affine } from '../../math/matrix.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { Model } from '../model.ts';
import { hasOwnLight, meanRadiance } from '../opening/own-light.ts';
import { uprightOf } from '../opening/staging.ts';
import { isAllUnlit } from './colours.ts';
import { Probe } from './probe.ts';
import { findShells, type Shells } from './shells.ts';
import { piecesOf, samplesOf, sketchOf, type SurveyedPart } from './sketch.ts';
import { subjectOf, type Subject } from './subject.ts';

export interface Survey extends Shells {
  readonly upright: Affine;
  readonly subject: Subject;
  /** A sketch of the subject. */
  readonly probe: Probe;
  readonly isUnlit: boolean;
  readonly isBuilding?: boolean;
  /** Whether it has light of its own that walls cannot keep out, as they can a sun's. */
  readonly hasLamps: boolean;
  /** Where a few of those are. */
  readonly lamps: readonly Vec3[];
  /** Whether a sky box is among the `outlines`. */
  readonly opensSky: boolean;
}

export const SKETCH_SIZE = 8000;

const indicesOf = (pieces: readonly SurveyedPart[]): number[] => [...new Set(pieces.map(({ part }) => part))];

const hasLamps = (model: Model): boolean =>
  hasOwnLight({ ...model, lights: model.lights.filter(({ light }) => light.type !== 'directional') });

const FEW_LAMPS = 6;

function lampPlaces({ lights }: Model, { facets }: Probe, upright: Affine): Vec3[] {
  const punctual = lights
    .filter(({ light }) => light.type !== 'directional')
    .map(({ placement }) => transformPoint(upright, placement.translation));
  const glowing = new Set(
    [...new Set(facets.map(({ piece }) => piece))].filter(({ appearance }) => meanRadiance(appearance) > 1),
  );
  const emitting = samplesOf(
    facets.filter(({ piece }) => glowing.has(piece)),
    FEW_LAMPS,
  ).map(({ point }) => point);
  return [...punctual.filter((_, index) => index % Math.ceil(punctual.length / FEW_LAMPS) === 0), ...emitting];
}

export function surveyOf(model: Model, upAxis: Model['upAxis']): Survey {
  const upright = uprightOf(upAxis);
  const pieces = piecesOf(model);
  const isLit = hasLamps(model);
  const subject = subjectOf(pieces, upright, !isLit && model.lights.length > 0);
  const probe = new Probe(sketchOf(subject.pieces, upright, SKETCH_SIZE));
  const found = {
    upright,
    subject,
    probe,
    isBuilding: model.isBuilding,
    isUnlit: isAllUnlit(pieces),
    hasLamps: isLit,
    lamps: isLit ? lampPlaces(model, probe, upright) : [],
  };
  if (found.isUnlit) return { ...found, shells: [], outlines: [], points: [], opensSky: false };

  // A sky box is seen from inside, where a shell would stay shut. But around lamps it may be meant to throw their light
  // back.
  const { shells, outlines, points } = findShells(probe);
  if (!found.hasLamps)
    return {
      ...found,
      shells,
      outlines: [...outlines, ...indicesOf(subject.sky)],
      points,
      opensSky: subject.sky.length > 0,
    };
  const walls = subject.sky.filter(({ appearance }) => !appearance.doubleSided && meanRadiance(appearance) === 0);
  return { ...found, shells: [...shells, ...indicesOf(walls)], outlines, points, opensSky: false };
}
