// The options that cut a model, dress it, stand it on a panorama's ground, or choose a saved view.
import { length, scale, vec3 } from '../../math/vector.ts';
import type { Plane } from '../../scene/sections.ts';
import { number, numberList, SWITCH, text, type ValueKind, type Values } from './parse.ts';

const PLANE: ValueKind<Plane> = {
  placeholder: 'NX,NY,NZ,D',
  expected: 'a direction that is not zero and a distance, such as 0,1,0,0.5',
  parse(value) {
    const [x, y, z, distance] = numberList(value, 4) ?? [0, 0, 0, 0];
    const size = length(vec3(x, y, z));
    return size < Infinity && Math.abs(distance / size) < 1e18 ? { normal: scale(vec3(x, y, z), 1 / size), offset: distance / size } : undefined;
  },
};

export const TOOL_FLAGS = {
  section: { kind: PLANE, help: 'Cut away all that lies where N . p > D, in the axes of --eye' },
  variant: { kind: text('NAME'), help: "One of a glTF's material variants, which info lists" },
  ground: { kind: number(1e-9, 1e12, 'HEIGHT'), help: "Stand on the panorama's ground, photographed from this height" },
  groundRadius: { kind: number(1e-9, 1e15, 'R'), help: 'How far off its walls or trees are (12 heights)' },
  view: { kind: text('NAME'), help: "One of a saved scene's views" },
  allViews: { kind: SWITCH, help: "Render each of them, with its name added to the picture's" },
};

export type ToolValues = Values<typeof TOOL_FLAGS>;
