// The options for passes and light groups. `raystep merge` takes those that need no new samples.
import { OPTION_KINDS as KINDS } from '../../node/options/option-kinds.ts';

export const MERGE_PASS_FLAGS = {
  pass: {
    kind: KINDS.pass,
    help: "Write this in the picture's place: albedo, normal, depth, position, parts,\nmaterials, the mask part:NAME or material:NAME, or light:NAME",
  },
  passes: {
    kind: KINDS.passes,
    help: 'Add these layers to an EXR or a part: all, or some of\nalbedo,normal,depth,position,parts,materials,lights',
  },
  relight: { kind: KINDS.relight, help: "Multiply and tint a group's light; may repeat: key=2,ffd0a0" },
};

export const PASS_FLAGS = {
  ...MERGE_PASS_FLAGS,
  lightGroup: { kind: KINDS.lightGroup, help: "Make one group of the lights that match; may repeat: 'spot*=ceiling'" },
};
