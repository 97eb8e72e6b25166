// A saved scene keeps its picture, and the order of the parts and materials that its edits may count on. So its models
// are read by the rules of the version that first opened them. This folder holds all that those rules differ in.
import type { ModelSource } from '../../scene/document.ts';

export type Rules = 1 | NonNullable<ModelSource['rules']>;

export const CURRENT_RULES = 3;

/**
 * Faults in parsing, with the last rules that had each. A reader asks `reading.repeats` where it would do better.
 * Whatever can be undone afterwards is not listed: `downgrade.ts` does that to the source scene.
 */
const LAST_RULES_WITH = {
  /** Slicers' settings were not read, so modifiers were drawn and filaments had no colours. */
  'no slicer projects': 1,
  /** Any MTL material with `illum 4` and an index of refraction was glass. */
  'illum 4 as glass': 1,
  /** In an OBJ, vertex colours multiplied a colour map. */
  'colours twice': 1,
  /** In USD: an attribute's default won over its only time sample. */
  'default over lone sample': 2,
  /** `!resetXformStack!` also shed the ancestors' animated visibility. */
  'reset sheds visibility': 2,
  /** Collections did not nest or include the root, and instances and prototypes were bound as if they lay elsewhere. */
  'simple bindings': 2,
  /** Instanced copies had no colours or primvars of their own, and only `invisibleIds` at rest hid any. */
  'copies all alike': 2,
  /** Primvars gave only the base colour, opacity was that of the first point, and indexed ones had no fourth number. */
  'simple primvars': 2,
  /**
   * MaterialX surfaces had only a preview surface's inputs, and a missing image or a low opacity no special meaning.
   */
  'simple shaders': 2,
  /** A distant light's exposure did not count towards telling a radiance from an irradiance. */
  'sun without exposure': 2,
  /** Of UDIM tiles, the first stood for all. */
  'first tile only': 2,
  /** Rhino's lights, Collada's area lights, domes and IES profiles were not read, and nor were their files. */
  'fewer lights': 2,
  /** Displacement maps were not read. */
  'no displacement': 2,
  /** TIFF, DDS, AVIF and CMYK images were left out, and colour profiles ignored. */
  'fewer images': 2,
  /** In STEP, a style for one copy of a body coloured every copy of its whole component, and nothing was hidden. */
  'simple styles': 2,
} satisfies Record<string, Rules>;

export type Fault = keyof typeof LAST_RULES_WITH;

export const hasFault = (rules: Rules, fault: Fault): boolean => rules <= LAST_RULES_WITH[fault];
