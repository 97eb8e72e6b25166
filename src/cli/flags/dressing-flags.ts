// The options that dress a model: materials, labels, edges, an exploded view, a revised file and colourways.
import { OPTION_KINDS as KINDS } from '../../node/options/option-kinds.ts';
import { SWITCH } from './parse.ts';

export const DRESSING_FLAGS = {
  material: {
    kind: KINDS.material,
    help: 'Dress the parts whose name, path or material matches; may repeat. LOOK is one of\n"raystep materials", a colour, an image, or a folder or ZIP of maps: \'lid*=Oak\'',
  },
  textureSize: { kind: KINDS.textureSize, help: 'The side of one tile of those looks, in the units of --eye' },
  displace: {
    kind: KINDS.displace,
    help: "How far white lifts the surface in those looks' height maps, in the same units",
  },
  decal: { kind: KINDS.decal, help: 'Put a label on that point of a surface with that normal; may repeat' },
  roundEdges: { kind: KINDS.roundEdges, help: 'Shade sharp edges as if they were rounded' },
  explode: {
    kind: KINDS.explode,
    help: 'Move parts to 1 + X times their distance from the middle.\nA video opens and closes the model, unless --turntable is given',
  },
  replaceModel: { kind: KINDS.replaceModel, help: 'Put a revised model in a scene; parts keep what they were given' },
  colorway: { kind: KINDS.colorway, help: "Wear one of a saved scene's colourways" },
  saveColorway: { kind: KINDS.saveColorway, help: 'With --out SCENE.raystep: keep the materials as a colourway' },
  allColorways: { kind: SWITCH, help: "Render each colourway, with its name added to the picture's" },
};
