// The values of the options for passes and light groups.
import { PASS_FORMS, PASS_KINDS, readPass, type PassKind } from '../../scene/passes.ts';
import type { GainOption, GroupOption } from './options.ts';
import { COLOR, number, oneOf, type ValueKind } from './value-kinds.ts';

export const PASS: ValueKind<string> = {
  placeholder: 'NAME',
  expected: `picture, ${PASS_FORMS}`,
  parse: (value) => oneOf(['picture']).parse(value) ?? (readPass(value) && value),
};

export const PASSES: ValueKind<readonly PassKind[]> = {
  placeholder: 'all|LIST',
  expected: `all, none, or some of ${PASS_KINDS.join(',')}`,
  parse(value) {
    const word = oneOf(['all', 'none']).parse(value);
    if (word) return word === 'all' ? PASS_KINDS : [];
    const kinds = value.split(',').map((each) => oneOf(PASS_KINDS).parse(each));
    return kinds.every((kind) => kind !== undefined) ? kinds : undefined;
  },
};

export const LIGHT_GROUP: ValueKind<readonly GroupOption[]> = {
  placeholder: 'PATTERN=NAME',
  expected: "lights and the name of their group, such as 'spot*=ceiling' (with the quotes)",
  repeats: true,
  parse(value) {
    const [, pattern, name] = /^(.+)=([^=]+)$/s.exec(value) ?? [];
    return name?.trim() ? [{ pattern: pattern.trim(), name: name.trim() }] : undefined;
  },
};

export const GAIN: ValueKind<readonly GainOption[]> = {
  placeholder: 'GROUP=X[,COLOUR]',
  expected: 'a light group, a factor and perhaps a colour, such as key=2 or key=0.5,ffd0a0',
  repeats: true,
  parse(value) {
    const [, group, factor = '', tint] = /^(.+)=([^=,]+)(?:,(.+))?$/s.exec(value) ?? [];
    const [strength, color] = [number(0, 1e6).parse(factor), tint === undefined ? undefined : COLOR.parse(tint)];
    return strength === undefined || (tint && !color)
      ? undefined
      : [{ group: group.trim(), strength, ...(color && { color }) }];
  },
};
