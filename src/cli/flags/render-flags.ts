// The options of `raystep render`, and those that `raystep merge` shares.
import { PROJECTIONS } from '../../camera/camera.ts';
import { MAX_COUNT } from '../../math/scalar.ts';
import { BACKENDS } from '../../render/device.ts';
import { LONGEST_SIDE } from '../../render/stills/limits.ts';
import { TONE_MAPS, type Background } from '../../scene/document.ts';
import { LIGHTING_PRESETS } from '../../scene/lighting-presets.ts';
import { MESH_DETAILS } from '../../scene/mesh-detail.ts';
import { COLOR, number, oneOf, SWITCH, text, VECTOR, whole, type ValueKind, type Values } from './parse.ts';
import { POSE_FLAGS, VIDEO_FLAGS } from './motion-flags.ts';
import { TOOL_FLAGS } from './tool-flags.ts';

export const DEFAULT_SAMPLES = 64;
export const DEFAULT_CHECKPOINT_SECONDS = 30;

const BACKGROUND: ValueKind<Partial<Background>> = {
  placeholder: 'WHAT',
  expected: `environment, transparent or ${COLOR.expected}`,
  parse(value) {
    const kind = oneOf(['environment', 'transparent'], { env: 'environment' }).parse(value);
    if (kind) return { kind };
    const color = COLOR.parse(value);
    return color && { kind: 'color', color };
  },
};

const STOPS = number(-64, 64, 'STOPS');
const STOPS_OR_AUTO: ValueKind<number | 'auto'> = {
  placeholder: 'STOPS|auto',
  expected: `auto or ${STOPS.expected}`,
  parse: (value) => oneOf(['auto']).parse(value) ?? STOPS.parse(value),
};

const presetNames = LIGHTING_PRESETS.map(({ id }) => id).join(', ').replace(/(.{40,60},) /g, '$1\n');

export const OUTPUT_FLAGS = {
  out: { kind: text('FILE'), short: 'o', help: 'Where to write: .png, .jpg, .exr, .pfm, or .part for merging;\nfor a video, .mp4, .gif or the likes of frame-####.png' },
  exposure: { kind: STOPS, help: 'Brighten or darken a PNG or JPEG' },
  toneMap: { kind: oneOf(TONE_MAPS, { pbrneutral: 'neutral', linear: 'none', off: 'none' }), help: `For a PNG or JPEG: ${TONE_MAPS.join(', ')}` },
};

export const RENDER_FLAGS = {
  ...OUTPUT_FLAGS,
  exposure: { kind: STOPS_OR_AUTO, help: 'Brighten or darken a PNG or JPEG (0); auto meters the scene' },
  width: { kind: whole(1, LONGEST_SIDE), help: 'In pixels (800, or to suit the height)' },
  height: { kind: whole(1, LONGEST_SIDE), help: "In pixels (to suit the file's camera, or 3/4 of the width)" },

  samples: { kind: whole(1, MAX_COUNT), help: `Samples a pixel (${DEFAULT_SAMPLES})` },
  bounces: { kind: whole(0, 1024), help: 'The most scattering events on a path (8, and 48 more at glass)' },
  glassBounces: { kind: whole(0, 1024), help: 'So many more may be at glass (0 once --bounces is given)' },
  caustics: { kind: SWITCH, help: 'Follow light that glass and mirrors focus (the default)' },
  noCaustics: { kind: SWITCH, help: 'Do not: glass casts a plain tinted shadow' },
  seed: { kind: whole(0, MAX_COUNT - 1), help: 'Picks another pattern of noise (0)' },
  denoise: { kind: SWITCH, help: 'Smooth what noise is left' },
  noDenoise: { kind: SWITCH, help: 'Do not, even if the saved scene does' },
  noiseTarget: { kind: number(0, 1), help: 'Stop each pixel once its relative error is below X, such as 0.02' },
  timeLimit: { kind: number(0, 1e9, 'SECONDS'), help: 'Stop after this long' },
  suppressFireflies: { kind: SWITCH, help: 'Clamp rare bright paths' },

  env: { kind: text('FILE|NAME|none'), help: `A panorama, or one of:\n${presetNames}\n(studio, unless the file has light of its own)` },
  envRotation: { kind: number(-360, 360, 'DEGREES'), help: 'Turn the environment about the vertical' },
  envStrength: { kind: number(0, 1e9), help: "Multiply the environment's light" },
  background: { kind: BACKGROUND, help: 'environment, transparent, or an sRGB colour such as ffffff' },
  floor: { kind: oneOf(['none', 'shadow', 'solid']), help: 'none, shadow (shows only shadows) or solid' },
  fog: { kind: number(0, 1e9, 'DENSITY'), help: 'Fill the scene with fog that takes this share of the light per unit length' },
  fogColor: { kind: COLOR, help: "The fog's sRGB colour" },
  fogAnisotropy: { kind: number(-1, 1), help: 'From -1, which scatters light back, to 1, onwards (0.4)' },
  fogHeight: { kind: number(0, 1e15), help: 'How thick the layer is (enough for every object and lamp)' },
  upAxis: { kind: oneOf(['y', 'z']), help: "The model's vertical: y or z (z for STL and 3MF)" },
  mesh: { kind: oneOf(MESH_DETAILS), help: 'How finely STEP and IGES surfaces are meshed: coarse, normal or fine (normal)' },
  smooth: { kind: number(0, 180, 'DEGREES'), help: 'In meshes without normals, round edges that bend by less than this (0)' },
  asIs: { kind: SWITCH, help: 'Decide nothing for a model: frame all of it, and let no light through its walls' },

  eye: { kind: VECTOR, help: "Where the camera is, in the file's own axes and units" },
  target: { kind: VECTOR, help: 'The point that it looks at' },
  up: { kind: VECTOR, help: 'The direction that is up in the picture' },
  fov: { kind: number(0.01, 179, 'DEGREES'), help: 'The vertical field of view' },
  projection: { kind: oneOf(PROJECTIONS, { ortho: 'orthographic', 360: 'panorama', equirectangular: 'panorama' }), help: 'perspective, orthographic, or panorama for all 360 degrees' },
  aperture: { kind: number(0, 1e9), help: "The lens's radius, for depth of field" },
  focusDistance: { kind: number(0, 1e15), help: 'From the eye to the sharp plane (that of the target)' },

  ...TOOL_FLAGS,
  ...POSE_FLAGS,
  ...VIDEO_FLAGS,

  backend: { kind: oneOf(BACKENDS, { wasm: 'webasm', webassembly: 'webasm', webgl: 'webgl2' }), help: 'webasm (the default) or cpu, which run in Node;\nwebgl2 or webgpu, which run in an installed Chrome or Chromium' },
  threads: { kind: whole(1, 1024), help: 'For webasm (one a core)' },
  firstSample: { kind: whole(0, MAX_COUNT - 1), help: 'Start at this sample, to share a picture between machines' },
  checkpoint: { kind: number(0, 1e9, 'SECONDS'), help: `The time between checkpoints, or 0 for none (${DEFAULT_CHECKPOINT_SECONDS})` },
  resume: { kind: text('FILE.part'), help: 'Carry on from this part, to add samples or to denoise it' },
};

export type RenderValues = Values<typeof RENDER_FLAGS>;
