// What the pointer does for a walker who stays in one place.
import { lookAround } from '../../camera/walk.ts';
import type { Moves } from '../orbit-controls.ts';

/** The scene turns with a drag about as fast as the pointer moves, which is slower than an orbit. */
const LOOK_RATE = 0.3;

export const LOOKING: Moves = {
  turn: (camera, right, down) => lookAround(camera, -LOOK_RATE * right, -LOOK_RATE * down),
  slide: (camera) => camera,
  zoom: (camera) => camera,
};
