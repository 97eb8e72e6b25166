// The name and icon of each kind of object.
import {
  Box,
  Circle,
  Cone,
  Cylinder,
  Gem,
  Lightbulb,
  Package,
  Spotlight,
  Square,
  Sun,
  Torus,
  Infinity as Knot,
  type LucideIcon,
} from 'lucide-preact';
import type { SceneObject, Shape } from '../../scene/document.ts';
import type { PunctualLight } from '../../scene/model.ts';

export const KINDS: Readonly<Record<Shape | PunctualLight['type'], { readonly label: string; readonly icon: LucideIcon }>> = {
  sphere: { label: 'Sphere', icon: Circle },
  box: { label: 'Box', icon: Box },
  plane: { label: 'Plane', icon: Square },
  cylinder: { label: 'Cylinder', icon: Cylinder },
  cone: { label: 'Cone', icon: Cone },
  torus: { label: 'Torus', icon: Torus },
  knot: { label: 'Knot', icon: Knot },
  gem: { label: 'Gem', icon: Gem },
  point: { label: 'Point light', icon: Lightbulb },
  spot: { label: 'Spot light', icon: Spotlight },
  directional: { label: 'Sunlight', icon: Sun },
};

export function iconOf(object: SceneObject): LucideIcon {
  return object.kind === 'model' ? Package : KINDS[object.kind === 'shape' ? object.shape : object.light.type].icon;
}
