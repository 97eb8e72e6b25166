// The values that each option may take. The command and the library both hold their callers to these.
import { PROJECTIONS } from '../../camera/camera.ts';
import { MAX_COUNT } from '../../math/scalar.ts';
import { length, scale, vec3 } from '../../math/vector.ts';
import { BACKENDS } from '../../render/device.ts';
import { LONGEST_SIDE } from '../../render/stills/limits.ts';
import { TONE_MAPS, type Background } from '../../scene/document.ts';
import { MESH_DETAILS } from '../../scene/meshes/mesh-detail.ts';
import { MOST_FPS } from '../../scene/motion/video-frames.ts';
import type { Plane } from '../../scene/editing/sections.ts';
import type { DecalOption, FrameRange, MaterialOption, RenderOptions } from './options.ts';
import { WHITE_RANGE } from '../../scene/lighting/white-balance.ts';
import { GAIN, LIGHT_GROUP, PASS, PASSES } from './pass-kinds.ts';
import { ANGLE, SHIFT, SUN } from './photo-kinds.ts';
import { COLOR, number, numberList, oneOf, text, VECTOR, whole, type ValueKind } from './value-kinds.ts';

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

export const STOPS = number(-64, 64, 'STOPS');
const STOPS_OR_AUTO: ValueKind<number | 'auto'> = {
  placeholder: 'STOPS|auto',
  expected: `auto or ${STOPS.expected}`,
  parse: (value) => oneOf(['auto']).parse(value) ?? STOPS.parse(value),
};

const PLANE: ValueKind<Plane> = {
  placeholder: 'NX,NY,NZ,D',
  expected: 'a direction that is not zero and a distance, such as 0,1,0,0.5',
  parse(value) {
    const [x, y, z, distance] = numberList(value, 4) ?? [0, 0, 0, 0];
    const size = length(vec3(x, y, z));
    return size < Infinity && Math.abs(distance / size) < 1e18
      ? { normal: scale(vec3(x, y, z), 1 / size), offset: distance / size }
      : undefined;
  },
};

const FRAME_RANGE: ValueKind<FrameRange> = {
  placeholder: 'FIRST-LAST',
  expected: 'a frame or a range of them, such as 0-23',
  parse(value) {
    const [, first, last = first] = /^\s*(\d{1,9})(?:\s*(?:[-–:]|\.\.)\s*(\d{1,9}))?\s*$/.exec(value) ?? [];
    return Number(first) <= Number(last) ? { first: Number(first), last: Number(last) } : undefined;
  },
};

const MATERIAL: ValueKind<readonly MaterialOption[]> = {
  placeholder: 'PATTERN=LOOK',
  expected: "parts and what they wear, such as 'lid=Oak' or '*=#e7aa59' (with the quotes)",
  repeats: true,
  parse(value) {
    const [, pattern, look] = /^([^=]+)=(.+)$/s.exec(value) ?? [];
    return look?.trim() ? [{ pattern: pattern.trim(), look: look.trim() }] : undefined;
  },
};

const DECAL: ValueKind<readonly DecalOption[]> = {
  placeholder: 'IMAGE@X,Y,Z,NX,NY,NZ,WIDTH',
  expected: 'an image, a point, a normal and a width above 0, such as logo.png@0,1,0.5,0,0,1,0.2',
  repeats: true,
  parse(value) {
    const [, image, numbers = ''] = /^(.+)@([^@]+)$/s.exec(value) ?? [];
    const [x, y, z, nx, ny, nz, width] = numberList(numbers, 7) ?? [];
    const normal = vec3(nx, ny, nz);
    return width > 1e-12 && width < 1e15 && length(normal) > 0
      ? [{ image, position: vec3(x, y, z), normal, width }]
      : undefined;
  },
};

type Given = Required<RenderOptions>;
/** One for each option that is more than a yes or a no. */
type OptionKinds = {
  readonly [Name in keyof Given as Given[Name] extends boolean ? never : Name]: ValueKind<Given[Name]>;
};

export const OPTION_KINDS: OptionKinds = {
  out: text('FILE'),
  toneMap: oneOf(TONE_MAPS, { pbrneutral: 'neutral', linear: 'none', off: 'none' }),
  exposure: STOPS_OR_AUTO,
  width: whole(1, LONGEST_SIDE),
  height: whole(1, LONGEST_SIDE),
  samples: whole(1, MAX_COUNT),
  bounces: whole(0, 1024),
  glassBounces: whole(0, 1024),
  seed: whole(0, MAX_COUNT - 1),
  noiseTarget: number(0, 1),
  timeLimit: number(0, 1e9, 'SECONDS'),
  env: text('FILE|NAME|none'),
  envRotation: number(-360, 360, 'DEGREES'),
  envStrength: number(0, 1e9),
  background: BACKGROUND,
  floor: oneOf(['none', 'shadow', 'solid']),
  shadowStrength: number(0, 1),
  reflection: number(0, 1),
  reflectionBlur: number(0, 1),
  fog: number(0, 1e9, 'DENSITY'),
  fogColor: COLOR,
  fogAnisotropy: number(-1, 1),
  fogHeight: number(0, 1e15),
  upAxis: oneOf(['y', 'z']),
  mesh: oneOf(MESH_DETAILS),
  subdivide: whole(0, 12),
  smooth: number(0, 180, 'DEGREES'),
  eye: VECTOR,
  target: VECTOR,
  up: VECTOR,
  fov: number(0.01, 179, 'DEGREES'),
  projection: oneOf(PROJECTIONS, { ortho: 'orthographic', 360: 'panorama', equirectangular: 'panorama' }),
  aperture: number(0, 1e9),
  focusDistance: number(0, 1e15),
  whiteBalance: number(...WHITE_RANGE, 'KELVIN'),
  contrast: number(-1, 1),
  saturation: number(-1, 1),
  bloom: number(0, 1),
  vignette: number(0, 1),
  lut: text('FILE.cube'),
  backplate: text('IMAGE'),
  shift: SHIFT,
  angle: ANGLE,
  margin: number(0, 0.45),
  style: text('SCENE'),
  sun: SUN,
  north: number(-360, 360, 'DEGREES'),
  backend: oneOf(BACKENDS, { wasm: 'webasm', webassembly: 'webasm', webgl: 'webgl2' }),
  threads: whole(1, 1024),
  firstSample: whole(0, MAX_COUNT - 1),
  checkpoint: number(0, 1e9, 'SECONDS'),
  resume: text('FILE.part'),
  section: PLANE,
  variant: text('NAME'),
  ground: number(1e-9, 1e12, 'HEIGHT'),
  groundRadius: number(1e-9, 1e15, 'R'),
  view: text('NAME'),
  material: MATERIAL,
  textureSize: number(1e-9, 1e12),
  displace: number(-1e12, 1e12),
  decal: DECAL,
  roundEdges: number(0, 1e12, 'RADIUS'),
  explode: number(0, 1000),
  replaceModel: text('FILE'),
  colorway: text('NAME'),
  saveColorway: text('NAME'),
  pass: PASS,
  passes: PASSES,
  lightGroup: LIGHT_GROUP,
  relight: GAIN,
  clip: text('NAME|INDEX'),
  time: number(0, 1e9, 'SECONDS'),
  duration: number(0.001, 1e6, 'SECONDS'),
  frames: FRAME_RANGE,
  fps: number(0.1, MOST_FPS, 'RATE'),
};
