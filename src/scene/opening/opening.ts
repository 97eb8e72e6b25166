// What Raystep decides for the user as a model opens, on top of its plain staging. Each decision is named, and all can
// be left out.
import { moveBy } from '../../camera/walk.ts';
import { contains, isEmpty } from '../../math/bounds.ts';
import { transformVector } from '../../math/matrix.ts';
import { add, dot, maxComponent, splat, sub, ZERO, type Vec3 } from '../../math/vector.ts';
import { ADDED_STUDIO, describeLamps, inStudio } from './decisions.ts';
import { NO_TRANSFORM, type LightObject, type ModelObject, type ModelSource, type SceneDocument } from '../document.ts';
import { addObject } from '../editing/edits.ts';
import { ENOUGH_SKY, firstView, lampsAround, lookingFrom, type FirstView, type Lens } from './first-view.ts';
import { frameCamera } from '../views/framing.ts';
import type { Model } from '../model.ts';
import { documentForModel, footOf, type StagingOptions } from './staging.ts';
import { isWhite } from '../survey/colours.ts';
import { USUAL_SIDE } from '../survey/sides.ts';
import { samplesOf } from '../survey/sketch.ts';
import { surveyOf, type Survey } from '../survey/survey.ts';
import { pathsOfParts } from '../parts/references.ts';

export interface OpeningOptions extends StagingOptions {
  /** To frame with. Its `up` is in the file's axes. */
  readonly lens?: Lens;
  /** The caller will aim the camera, or choose the light, so that is not decided here. */
  readonly aimed?: boolean;
  readonly lit?: boolean;
}

export interface Opening {
  readonly document: SceneDocument;
  /** The same without the decisions, and a few words on each of them. */
  readonly asIs: SceneDocument;
  readonly decisions: readonly string[];
  /**
   * What the camera takes in: what the file or the caller chose, all of the model, the subject among its surroundings,
   * or a room from within.
   */
  readonly shows: 'given' | 'all' | 'subject' | 'room';
  /** Whether the light is not known to suit an exposure of 0, as the studio's and that of added lamps do. */
  readonly needsMeter: boolean;
  /** Whether the camera is among the model's surfaces, so that it may be in a room. */
  readonly mayBeIndoors: boolean;
  /** For adding the model to another scene: it stands on the origin, and `size` is its subject's longest side. */
  readonly addition: { readonly object: ModelObject; readonly size: number; readonly decisions: readonly string[] };
}

const DARK_BACKDROP = splat(0.2);

const said = (...words: (string | false)[]): string[] => words.filter((each) => each !== false);

/** Shells go unmentioned if the eye is before them all, as they then change nothing. */
function describeSides({ shells, outlines, points, opensSky, subject }: Survey, eye?: Vec3): string[] {
  const isBehind = !eye || points.some(({ point, facet }) => dot(sub(eye, point), facet.normal) < 0);
  const passed = said(
    shells.length > 0 && isBehind && 'walls',
    outlines.length > (opensSky ? subject.sky.length : 0) && 'outline',
    opensSky && 'sky box',
  );
  return said(passed.length > 0 && `let light through the ${passed.join(' and the ')}`);
}

function describeView({ side, rooms }: FirstView, { subject }: Survey): string[] {
  const ignored = said(
    subject.hasSpecks && 'far specks',
    subject.ground.length > 0 && 'the ground',
    subject.sky.length > 0 && 'the sky',
  );
  return said(
    ignored.length > 0 && `framed without ${ignored.join(' or ')}`,
    rooms !== undefined && 'started inside',
    (side.turn > 0 || side.elevation < 0) && 'looked from another side',
  );
}

function lampsNeeded(
  model: Model,
  survey: Survey,
  eye: Vec3,
  view: FirstView | undefined,
  { plain, aimed, lit }: OpeningOptions,
): LightObject[] {
  if (aimed || lit || survey.hasLamps || survey.isUnlit || (view && !view.rooms)) return [];
  // A composed picture from the command, and one with a sun, get lamps only if they would be black.
  const enoughSky = (plain && !view) || model.lights.length > 0 ? ENOUGH_SKY.forAnyLight : ENOUGH_SKY.toSeeBy;
  return lampsAround(survey.probe, eye, enoughSky, view?.rooms);
}

export function openingOf(model: Model, source: ModelSource, options: OpeningOptions = {}): Opening {
  const { aspect = 1, upAxis = model.upAxis, aimed = false } = options;
  const survey = surveyOf(model, upAxis);
  const { subject, shells, outlines, probe, isUnlit } = survey;
  const { bounds } = subject;
  const asIs = documentForModel(model, source, options, subject.wholeBounds);

  const pivot = footOf(bounds);
  const object = {
    ...(asIs.objects[0] as ModelObject),
    pivot,
    transform: NO_TRANSFORM,
    ...(shells.length > 0 && { shells: pathsOfParts(model, shells) }),
    ...(outlines.length > 0 && { outlines: pathsOfParts(model, outlines) }),
  };
  const addition = {
    object,
    size: isEmpty(bounds) ? 0 : maxComponent(sub(bounds.max, bounds.min)),
    decisions: describeSides(survey),
  };

  // A file with a camera is a composed scene, and keeps its coordinates.
  const isComposed = model.cameras.length > 0;
  const position = isComposed ? pivot : ZERO;
  const shift = sub(position, pivot);
  const lens = options.lens?.up
    ? { ...options.lens, up: transformVector(survey.upright, options.lens.up) }
    : (options.lens ?? {});
  const view = isComposed || aimed ? undefined : firstView(survey, lens, aspect);
  const camera = view?.camera ?? (isComposed ? asIs.camera : frameCamera(lookingFrom(USUAL_SIDE, {}), bounds, aspect));
  const lamps = lampsNeeded(model, survey, camera.eye, view, options);

  const hasOwnGround = subject.ground.length + subject.sky.length > 0 || view?.rooms !== undefined;
  // Viewers add their own light to a sun, so a model that has only that was never meant to be black in the shade.
  const addsStudio = !options.plain && !isComposed && !survey.hasLamps && asIs.environment.source.kind === 'none';
  const { environment, background, floor } = addsStudio ? inStudio(asIs) : asIs;
  const decided: SceneDocument = {
    ...asIs,
    objects: [{ ...object, transform: { ...NO_TRANSFORM, position } }],
    camera: moveBy(camera, shift),
    // The studio turns with the camera, so that its main light stays on the side that is seen.
    environment:
      (model.dome ?? model.location) ? environment : { ...environment, rotation: Math.round(view?.side.turn ?? 0) },
    background: isWhite(samplesOf(probe.facets, 300)) ? { ...background, color: DARK_BACKDROP } : background,
    floor: hasOwnGround ? { ...floor, kind: 'none' } : floor,
    display: isUnlit ? { ...asIs.display, toneMap: 'none', denoise: false } : asIs.display,
  };
  const document = lamps.reduce(
    (lit, lamp) =>
      addObject({ ...lamp, transform: { ...lamp.transform, position: add(lamp.transform.position, shift) } })(lit),
    decided,
  );
  const decisions = [
    ...(view ? describeView(view, survey) : []),
    ...describeSides(survey, aimed ? undefined : camera.eye),
    ...said(
      addsStudio && ADDED_STUDIO,
      lamps.length > 0 && describeLamps(lamps.length),
      isUnlit && 'kept its exact colours',
    ),
  ];
  const shows = !view ? 'given' : view.rooms ? 'room' : hasOwnGround || subject.hasSpecks ? 'subject' : 'all';
  const needsMeter =
    !isUnlit &&
    (asIs.environment.source.kind === 'none' || model.dome !== undefined || (shows === 'room' && lamps.length === 0));
  const isAmid = camera.projection === 'perspective' && contains(bounds, { min: camera.eye, max: camera.eye });
  const mayBeIndoors = shows === 'room' || (isComposed && isAmid);
  return { document, asIs, decisions, shows, needsMeter, mayBeIndoors, addition };
}
