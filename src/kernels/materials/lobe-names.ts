// What the ray inspector calls each lobe.

/** In the order of `LOBE`. */
export const LOBE_NAMES: readonly string[] = [
  'diffuse',
  'reflection',
  'transmission',
  'sheen',
  'clearcoat',
  'diffuseTransmission',
  'particle',
];
