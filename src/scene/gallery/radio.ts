// A product shot: plain boxes and cylinders, dressed from the library and with their edges rounded.
import { splat, vec3, type Vec3 } from '../../math/vector.ts';
import { EMPTY_DOCUMENT, type SceneDocument, type ShapeObject } from '../document.ts';
import { NEW_SCENE_LIGHT } from '../lighting/lighting-presets.ts';
import { libraryMaterial } from '../materials/library.ts';
import { block, lookingAt, placed, SHOWCASE_SAMPLING } from './props.ts';

const FRONT = 0.55;

const rounded = (millimeters: number, shape: ShapeObject): ShapeObject => ({
  ...shape,
  edgeRadius: millimeters / 1000,
});
const slab = (name: string, low: Vec3, high: Vec3, material: string, radius: number): ShapeObject =>
  rounded(radius, block(name, low, high, libraryMaterial(material)!));

/** A disc that faces forwards, from `FRONT` to `depth` before it. */
const disc = (name: string, x: number, y: number, size: number, depth: number, material: string): ShapeObject =>
  rounded(
    0.8,
    placed(
      name,
      'cylinder',
      vec3(x, y, FRONT + depth / 2),
      vec3(size, depth, size),
      libraryMaterial(material)!,
      vec3(90, 0, 0),
    ),
  );

const knob = (name: string, x: number, y: number, size: number): ShapeObject[] => [
  disc(name, x, y, size, 0.16, 'Knurled brass'),
  disc(`${name} cap`, x, y, 0.88 * size, 0.172, 'Brushed brass'),
];

const foot = (x: number, z: number, index: number): ShapeObject =>
  placed(`Foot ${index + 1}`, 'cylinder', vec3(x, 0.03, z), vec3(0.18, 0.06, 0.18), libraryMaterial('Black rubber')!);

export const radio: SceneDocument = {
  ...EMPTY_DOCUMENT,
  name: 'Radio',
  camera: lookingAt(vec3(0.02, 0.62, 0.1), vec3(3.3, 2.5, 5.9), 18.5),
  objects: [
    slab('Cabinet', vec3(-1.1, 0.06, -0.55), vec3(1.1, 1.26, FRONT), 'Walnut', 5),
    slab('Cloth', vec3(-1.01, 0.15, 0.5), vec3(0.24, 1.17, 0.575), 'Linen', 2),
    slab('Panel', vec3(0.27, 0.15, 0.5), vec3(1.01, 1.17, 0.575), 'Black anodised aluminium', 1.2),
    ...knob('Tuning', 0.64, 0.82, 0.44),
    ...knob('Volume', 0.5, 0.35, 0.2),
    disc('Lamp', 0.84, 0.35, 0.05, 0.04, 'Warm light'),
    slab('Strap', vec3(-0.62, 1.34, -0.11), vec3(0.62, 1.375, 0.11), 'Tan leather', 1.5),
    ...[-0.52, 0.52].map((x, index) =>
      rounded(
        1,
        placed(
          `Stud ${index + 1}`,
          'cylinder',
          vec3(x, 1.325, 0),
          vec3(0.11, 0.14, 0.11),
          libraryMaterial('Polished brass')!,
        ),
      ),
    ),
    ...[-0.85, 0.85].flatMap((x, side) => [-0.35, 0.35].map((z, end) => foot(x, z, 2 * side + end))),
  ],
  environment: { ...EMPTY_DOCUMENT.environment, source: NEW_SCENE_LIGHT },
  background: { kind: 'color', color: splat(0.78) },
  floor: { ...EMPTY_DOCUMENT.floor, kind: 'shadow' },
  display: { ...EMPTY_DOCUMENT.display, exposure: 0.4 },
  sampling: SHOWCASE_SAMPLING,
};
