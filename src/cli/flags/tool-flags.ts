// The options that cut a model, stand it on a panorama's ground, or choose a variant or a saved view.
import { OPTION_KINDS as KINDS } from '../../node/options/option-kinds.ts';
import { SWITCH } from './parse.ts';

export const TOOL_FLAGS = {
  section: { kind: KINDS.section, help: 'Cut away all that lies where N . p > D, in the axes of --eye' },
  variant: { kind: KINDS.variant, help: "One of a glTF's material variants, which info lists" },
  ground: { kind: KINDS.ground, help: "Stand on the panorama's ground, photographed from this height" },
  groundRadius: { kind: KINDS.groundRadius, help: 'How far off its walls or trees are (12 heights)' },
  view: { kind: KINDS.view, help: "One of a saved scene's views" },
  allViews: { kind: SWITCH, help: "Render each of them, with its name added to the picture's" },
};
