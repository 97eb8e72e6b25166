// Turning objects, placing highlights, and keeping views.
import { expect, it } from 'vitest';
import { compose, IDENTITY, transformPoint } from '../../../src/math/matrix.ts';
import { rotate } from '../../../src/math/rotation.ts';
import { add, distance, normalize, ONE, sub, vec3, ZERO } from '../../../src/math/vector.ts';
import { EMPTY_DOCUMENT, NO_TRANSFORM } from '../../../src/scene/document.ts';
import { parseDocument } from '../../../src/scene/persistence/schema.ts';
import { mirroredAt, turnedAbout } from '../../../src/scene/editing/transforming.ts';
import { addView, fileStems, removeView, renameView } from '../../../src/scene/views/views.ts';
import { seededRandom } from '../../support/chi-square.ts';

const random = seededRandom(9);
const anywhere = (reach) => vec3(reach * (random() - 0.5), reach * (random() - 0.5), reach * (random() - 0.5));
const placed = ({ position, rotation, scale }, point) => transformPoint(compose(position, rotation, scale), point);

it('turns every point of an object about the centre, through gimbal lock too', () => {
  for (let trial = 0; trial < 200; trial++) {
    const locked = trial % 4 === 0;
    const before = { position: anywhere(9), rotation: locked ? vec3(30, 0, 0) : anywhere(720), scale: anywhere(4) };
    const [center, point] = [anywhere(9), anywhere(2)];
    const [axis, angle] = locked
      ? [IDENTITY.y, (trial % 8 === 0 ? 1 : -1) * (Math.PI / 2)]
      : [normalize(anywhere(1)), 7 * random()];
    const expected = add(center, rotate(sub(placed(before, point), center), axis, angle));
    expect(distance(placed(turnedAbout(before, center, axis, angle), point), expected)).toBeLessThan(1e-8);
  }
});

it('shows a turn about the vertical as just that', () => {
  expect(turnedAbout(NO_TRANSFORM, ZERO, IDENTITY.y, (3 * Math.PI) / 4).rotation).toEqual(vec3(0, 135, 0));
});

it('puts a light in the mirror direction, aimed at the point and no further from the subject', () => {
  const point = vec3(0, 1, 0);
  const light = mirroredAt(
    { position: vec3(0, 0, 5), rotation: ZERO, scale: ONE },
    ZERO,
    point,
    IDENTITY.y,
    normalize(vec3(1, -1, 0)),
  );
  expect(distance(light.position, vec3(3, 4, 0))).toBeLessThan(1e-9);
  expect(distance(placed(light, vec3(0, 0, -3 * Math.SQRT2)), point)).toBeLessThan(1e-9);
});

it('keeps the names of views, and of their files, apart', () => {
  const document = [addView, addView, removeView(0), addView, addView, renameView(2, 'View 2')].reduce(
    (each, edit) => edit(each),
    EMPTY_DOCUMENT,
  );
  expect(parseDocument(document).views!.map(({ name }) => name)).toEqual(['View 2', 'View 3', 'View 4']);
  expect(
    fileStems(
      ['a', 'A', 'a 2'].map((name) => ({ name, camera: document.camera })),
      (name) => name,
    ),
  ).toEqual(['a', 'A 2', 'a 2 2']);
});
