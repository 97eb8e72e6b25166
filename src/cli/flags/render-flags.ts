// The options of `raystep render`, and those that `raystep merge` shares.
import { UsageError } from '../../node/errors.ts';
import { OPTION_KINDS as KINDS, STOPS } from '../../node/options/option-kinds.ts';
import { DEFAULT_CHECKPOINT_SECONDS, DEFAULT_SAMPLES, type RenderOptions } from '../../node/options/options.ts';
import { FLOOR_BLUR, TONE_MAPS } from '../../scene/document.ts';
import { LIGHTING_PRESETS } from '../../scene/lighting/lighting-presets.ts';
import { DRESSING_FLAGS } from './dressing-flags.ts';
import { POSE_FLAGS, VIDEO_FLAGS } from './motion-flags.ts';
import { SWITCH, type Values } from './parse.ts';
import { PASS_FLAGS } from './pass-flags.ts';
import { TOOL_FLAGS } from './tool-flags.ts';

const presetNames = LIGHTING_PRESETS.map(({ id }) => id)
  .join(', ')
  .replace(/(.{40,60},) /g, '$1\n');

export const OUTPUT_FLAGS = {
  out: {
    kind: KINDS.out,
    short: 'o',
    help: 'Where to write: .png, .jpg, .webp, .exr, .pfm, or .part for merging;\nfor a video, .mp4, .gif or the likes of frame-####.png',
  },
  exposure: { kind: STOPS, help: 'Brighten or darken a PNG or JPEG' },
  toneMap: { kind: KINDS.toneMap, help: `For a PNG or JPEG: ${TONE_MAPS.join(', ')}` },
  whiteBalance: { kind: KINDS.whiteBalance, help: 'Show light of this colour temperature as white' },
  contrast: { kind: KINDS.contrast, help: 'From -1 to 1 (0)' },
  saturation: { kind: KINDS.saturation, help: 'From -1, which is grey, to 1 (0)' },
  bloom: { kind: KINDS.bloom, help: 'The share of light that spreads as glare, such as 0.05' },
  vignette: { kind: KINDS.vignette, help: 'The share of light that the corners lose' },
};

export const RENDER_FLAGS = {
  ...OUTPUT_FLAGS,
  out: { ...OUTPUT_FLAGS.out, help: `${OUTPUT_FLAGS.out.help};\n.raystep saves the scene and renders nothing` },
  exposure: { kind: KINDS.exposure, help: 'Brighten or darken a PNG or JPEG (0); auto meters the scene' },
  lut: { kind: KINDS.lut, help: 'A look-up table, for sRGB values after the tone map' },
  width: { kind: KINDS.width, help: 'In pixels (800, or to suit the height)' },
  height: { kind: KINDS.height, help: "In pixels (to suit the file's camera, or 3/4 of the width)" },

  samples: { kind: KINDS.samples, help: `Samples a pixel (${DEFAULT_SAMPLES})` },
  bounces: { kind: KINDS.bounces, help: 'The most scattering events on a path (8, and 48 more at glass)' },
  glassBounces: { kind: KINDS.glassBounces, help: 'So many more may be at glass (0 once --bounces is given)' },
  caustics: { kind: SWITCH, help: 'Follow light that glass and mirrors focus (the default)' },
  noCaustics: { kind: SWITCH, help: 'Do not: glass casts a plain tinted shadow' },
  seed: { kind: KINDS.seed, help: 'Picks another pattern of noise (0)' },
  denoise: { kind: SWITCH, help: 'Smooth what noise is left' },
  noDenoise: { kind: SWITCH, help: 'Do not, even if the saved scene does' },
  noiseTarget: { kind: KINDS.noiseTarget, help: 'Stop each pixel once its relative error is below X, such as 0.02' },
  timeLimit: { kind: KINDS.timeLimit, help: 'Stop after this long' },
  suppressFireflies: { kind: SWITCH, help: 'Clamp rare bright paths' },

  env: {
    kind: KINDS.env,
    help: `A panorama, or one of:\n${presetNames}\n(product, unless the file has light of its own)`,
  },
  sun: {
    kind: KINDS.sun,
    help: 'Daylight at a place and time, such as 51.5,-0.1,2026-06-21T15:00+01:00.\nAn IFC building needs only the time',
  },
  north: { kind: KINDS.north, help: 'Where north is for that sun, from -Z towards +X (0)' },
  envRotation: { kind: KINDS.envRotation, help: 'Turn the environment about the vertical' },
  envStrength: { kind: KINDS.envStrength, help: "Multiply the environment's light" },
  background: { kind: KINDS.background, help: 'environment, transparent, or an sRGB colour such as ffffff' },
  backplate: { kind: KINDS.backplate, help: "A photograph behind the model, which sets the picture's shape" },
  floor: { kind: KINDS.floor, help: 'none, shadow (shows only shadows) or solid' },
  shadowStrength: { kind: KINDS.shadowStrength, help: 'The share of its shadows that a shadow floor shows (1)' },
  shadowFade: { kind: SWITCH, help: "Fade them, and the reflection, to nothing before the picture's edge" },
  reflection: { kind: KINDS.reflection, help: 'How strongly a shadow floor mirrors the model, such as 0.2 (0)' },
  reflectionBlur: { kind: KINDS.reflectionBlur, help: `From 0, a mirror, to 1 (${FLOOR_BLUR})` },
  fog: { kind: KINDS.fog, help: 'Fill the scene with fog that takes this share of the light per unit length' },
  fogColor: { kind: KINDS.fogColor, help: "The fog's sRGB colour" },
  fogAnisotropy: { kind: KINDS.fogAnisotropy, help: 'From -1, which scatters light back, to 1, onwards (0.4)' },
  fogHeight: { kind: KINDS.fogHeight, help: 'How thick the layer is (enough for every object and lamp)' },
  upAxis: { kind: KINDS.upAxis, help: "The model's vertical: y or z (z for STL and 3MF)" },
  mesh: { kind: KINDS.mesh, help: 'How finely STEP and IGES surfaces are meshed: coarse, normal or fine (normal)' },
  subdivide: { kind: KINDS.subdivide, help: 'Levels of Catmull-Clark for every mesh (what the file asks for)' },
  smooth: { kind: KINDS.smooth, help: 'In meshes without normals, round edges that bend by less than this (0)' },
  asIs: { kind: SWITCH, help: 'Decide nothing for a model: frame all of it, and let no light through its walls' },

  eye: { kind: KINDS.eye, help: "Where the camera is, in the file's own axes and units" },
  target: { kind: KINDS.target, help: 'The point that it looks at' },
  up: { kind: KINDS.up, help: 'The direction that is up in the picture' },
  fov: { kind: KINDS.fov, help: 'The vertical field of view' },
  projection: { kind: KINDS.projection, help: 'perspective, orthographic, or panorama for all 360 degrees' },
  aperture: { kind: KINDS.aperture, help: "The lens's radius, for depth of field" },
  focusDistance: { kind: KINDS.focusDistance, help: 'From the eye to the sharp plane (that of the target)' },
  shift: { kind: KINDS.shift, help: "Shift the lens right and up, by shares of the picture's sides" },
  level: { kind: SWITCH, help: 'Keep verticals upright, and the target in the middle' },

  angle: { kind: KINDS.angle, help: 'Frame the model from so many degrees round from its front, and up' },
  margin: { kind: KINDS.margin, help: "The least gap round the model, as a share of the picture's side (0.07)" },
  noLights: { kind: SWITCH, help: "Leave out the lights of a model's file" },
  style: { kind: KINDS.style, help: 'Take the environment, background, floor and colour from a saved scene' },

  ...PASS_FLAGS,
  ...DRESSING_FLAGS,
  ...TOOL_FLAGS,
  ...POSE_FLAGS,
  ...VIDEO_FLAGS,

  backend: {
    kind: KINDS.backend,
    help: 'webasm (the default) or cpu, which run in Node;\nwebgl2 or webgpu, which run in an installed Chrome or Chromium',
  },
  threads: { kind: KINDS.threads, help: 'For webasm (one a core)' },
  firstSample: { kind: KINDS.firstSample, help: 'Start at this sample, to share a picture between machines' },
  checkpoint: {
    kind: KINDS.checkpoint,
    help: `The time between checkpoints, or 0 for none (${DEFAULT_CHECKPOINT_SECONDS})`,
  },
  resume: { kind: KINDS.resume, help: 'Carry on from this part, to add samples or to denoise it' },
};

export type RenderValues = Values<typeof RENDER_FLAGS>;

/** A pair of switches, for and against, is one option. */
export function renderOptionsOf({
  noDenoise,
  noCaustics,
  allViews: _views,
  allColorways: _colorways,
  ...options
}: RenderValues): RenderOptions {
  if (options.denoise && noDenoise) throw new UsageError('Give --denoise or --no-denoise, not both.');
  return { ...options, ...(noDenoise && { denoise: false }), ...(noCaustics && { caustics: false }) };
}
