// The passes that a render can give beside its picture, or in its place, and what they are called.

export const SURFACE_KINDS = ['albedo', 'normal', 'depth', 'position'] as const;
export const MATTE_KINDS = ['parts', 'materials'] as const;
export const PASS_KINDS = [...SURFACE_KINDS, ...MATTE_KINDS, 'lights'] as const;
export type SurfaceKind = (typeof SURFACE_KINDS)[number];
export type MatteKind = (typeof MATTE_KINDS)[number];
export type PassKind = (typeof PASS_KINDS)[number];

/** What the camera meets first is smooth by this many samples, so passes of it take no more. */
export const MOST_SURFACE_SAMPLES = 64;

export interface PassChoice {
  /** Written in the picture's place: see `readPass`. */
  readonly pass?: string;
  /** Written with the picture, as the layers of an EXR file. */
  readonly passes?: readonly PassKind[];
}

export interface Pass {
  readonly kind: PassKind;
  /** A light group; or a glob on the parts or materials of a mask. Without it, each of those has a colour. */
  readonly name?: string;
}

export const PASS_FORMS = `${[...SURFACE_KINDS, ...MATTE_KINDS].join(', ')}, part:NAME, material:NAME or light:NAME`;

export function readPass(text: string | undefined): Pass | undefined {
  const [, word, name] = /^\s*([a-z]+)\s*(?::(.+))?$/is.exec(text ?? '') ?? [];
  const kind =
    name === undefined
      ? [...SURFACE_KINDS, ...MATTE_KINDS].find((each) => each === word?.toLowerCase())
      : ([...MATTE_KINDS, 'lights'] as const).find((each) => each === `${word.toLowerCase()}s`);
  return kind && { kind, name };
}

export const kindsOf = ({ pass, passes = [] }: PassChoice = {}): PassKind[] =>
  PASS_KINDS.filter((kind) => passes.includes(kind) || readPass(pass)?.kind === kind);

export const needsMattes = ({ output }: { readonly output?: PassChoice }): boolean =>
  kindsOf(output).some((kind) => kind === 'parts' || kind === 'materials');
