// The name and icon of each kind of object.
import {
  Box,
  Circle,
  CircleDot,
  Cone,
  Cylinder,
  Gem,
  GlassWater,
  Lightbulb,
  Package,
  Slice,
  Spotlight,
  Square,
  SquareDot,
  Squircle,
  Sun,
  Torus,
  Waves,
  Infinity as Knot,
  type LucideIcon,
} from 'lucide-preact';
import type { Lamp, SceneObject, Shape } from '../../scene/document.ts';

export const KINDS: Readonly<
  Record<Shape | Lamp['type'] | 'section', { readonly label: string; readonly icon: LucideIcon }>
> = {
  sphere: { label: 'Sphere', icon: Circle },
  box: { label: 'Box', icon: Box },
  plane: { label: 'Plane', icon: Square },
  cylinder: { label: 'Cylinder', icon: Cylinder },
  cone: { label: 'Cone', icon: Cone },
  torus: { label: 'Torus', icon: Torus },
  knot: { label: 'Knot', icon: Knot },
  gem: { label: 'Gem', icon: Gem },
  'rounded-box': { label: 'Rounded box', icon: Squircle },
  tumbler: { label: 'Tumbler', icon: GlassWater },
  water: { label: 'Water', icon: Waves },
  rectangle: { label: 'Softbox', icon: SquareDot },
  disc: { label: 'Disc light', icon: CircleDot },
  point: { label: 'Point light', icon: Lightbulb },
  spot: { label: 'Spot light', icon: Spotlight },
  directional: { label: 'Sunlight', icon: Sun },
  section: { label: 'Section plane', icon: Slice },
};

export function iconOf(object: SceneObject): LucideIcon {
  if (object.kind === 'model') return Package;
  return KINDS[object.kind === 'shape' ? object.shape : object.kind === 'light' ? object.light.type : object.kind].icon;
}
