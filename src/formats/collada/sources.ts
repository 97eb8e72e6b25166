// Collada's arrays of data, and the inputs that give them a meaning.
import { quoted } from '../errors.ts';
import { byId } from './library.ts';
import type { XmlElement } from './xml.ts';

export interface Table {
  readonly values: Float64Array;
  readonly stride: number;
}

export const inputsOf = (owner: XmlElement | undefined, ...semantics: string[]): XmlElement[] =>
  owner?.all('input').filter(({ attributes }) => semantics.includes(attributes.semantic ?? '')) ?? [];

export const offsetOf = (input: XmlElement | undefined): number =>
  Math.max(Math.floor(Number(input?.attributes.offset)) || 0, 0);

/** The indices of a corner or an influence are this many numbers. */
export const tupleSizeOf = (owner: XmlElement): number =>
  owner.all('input').reduce((size, input) => Math.max(size, offsetOf(input) + 1), 1);

export function sourceOf(input: XmlElement): XmlElement {
  const source = byId(input.document, input.attributes.source, 'source');
  if (!source) throw input.error(`its source ${quoted(input.attributes.source ?? '')} is not defined`);
  return source;
}

export function arrayOf(source: XmlElement): XmlElement | undefined {
  const own = source.children.find(({ name }) => name.endsWith('_array'));
  return (
    own ?? byId(source.document, source.find('accessor')?.attributes.source, 'float_array', 'Name_array', 'IDREF_array')
  );
}

export function tableOf(input: XmlElement, usualStride = 1): Table {
  const source = sourceOf(input);
  const accessor = source.find('accessor');
  const stride = Math.floor(Number(accessor?.attributes.stride ?? (accessor ? 1 : usualStride)));
  if (!(stride >= 1)) throw source.error('its stride is not a count');
  return { values: arrayOf(source)?.numbers.subarray(offsetOf(accessor)) ?? new Float64Array(), stride };
}

/** The numbers, or the names, of an element's input. Empty if it has no such input. */
export const valuesFor = (owner: XmlElement | undefined, semantic: string): Float64Array =>
  inputsOf(owner, semantic)
    .map((input) => tableOf(input).values)
    .at(0) ?? new Float64Array();
export const namesFor = (owner: XmlElement | undefined, semantic: string): string[] =>
  inputsOf(owner, semantic)
    .map((input) => arrayOf(sourceOf(input))?.words)
    .at(0) ?? [];
