// Parses USD's binary form, `.usdc` or "crate": tables of tokens, fields and paths, and the specs that tie them
// together.
import { ascii } from '../reading/bytes.ts';
import { InputError } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { Cursor } from './crate-cursor.ts';
import { CrateValues, readHandle, type Handle } from './crate-values.ts';
import { arcTo, mappedEdits, PrimSpec, type Arc, type LayerContent, type PropertySpec } from './layer.ts';

/** What a path leads to. */
interface Place {
  /** Without any variants that it passes through. */
  readonly path: string;
  readonly parent?: Place;
  readonly name: string;
  readonly isProperty: boolean;
  prim?: PrimSpec;
}

const HEADER_LENGTH = 88;
const SPECIFIERS = ['def', 'over', 'class'] as const;
const PROPERTY_SPECS = [1, 8];
const PRIM_SPECS = [6, 7, 10];
const END_OF_FIELDS = -1;
const VARIANT = /^\{(.*)=(.*)\}$/;

function sectionsOf(bytes: Uint8Array): (name: string) => Cursor {
  const cursor = new Cursor(bytes, bytes.length < HEADER_LENGTH ? bytes.length : new Cursor(bytes, 16).integer(8));
  if (cursor.at + 8 > bytes.length) throw new InputError('the USD file is cut short: its table of contents is missing');
  const starts = new Map(
    cursor.list(
      () => [ascii(cursor.bytes(16), 0, 16).split('\0')[0], [cursor.integer(8), cursor.integer(8)][0]] as const,
    ),
  );
  return (name) => new Cursor(bytes, starts.get(name) ?? bytes.length);
}

function readTokens(cursor: Cursor): string[] {
  const [count, length] = [cursor.integer(8), cursor.integer(8)];
  return new TextDecoder().decode(cursor.unpacked(length)).split('\0').slice(0, count);
}

/** Every name and string in the file. */
export const crateTokens = (bytes: Uint8Array): string[] => readTokens(sectionsOf(bytes)('TOKENS'));

function readFields(cursor: Cursor, tokens: readonly string[]): [name: string, Handle][] {
  const names = cursor.packedIntegers(cursor.integer(8));
  const handles = new Cursor(cursor.unpacked(8 * names.length));
  return Array.from(names, (name) => [tokens[name], readHandle(handles)]);
}

/**
 * Paths are stored depth first. A jump of -1 says that a child is next, 0 a sibling, -2 neither, and any other that the
 * sibling is so far on.
 */
function readPlaces(cursor: Cursor, tokens: readonly string[]): Place[] {
  const [, count] = [cursor.integer(8), cursor.integer(8)];
  const [indices, names, jumps] = [0, 1, 2].map(() => cursor.packedIntegers(count));
  const places: Place[] = [];
  const parents: (Place | undefined)[] = [];
  for (let i = 0; i < count; i++) {
    const [parent, name, isProperty] = [parents[i], tokens[Math.abs(names[i])], names[i] < 0];
    if (!(indices[i] >= 0 && indices[i] <= 2 * count) || name === undefined || (i > 0 && !parent))
      throw new RangeError('a path is out of place');
    const path = !parent ? '' : VARIANT.test(name) ? parent.path : `${parent.path}${isProperty ? '.' : '/'}${name}`;
    places[indices[i]] = { path, parent, name, isProperty };
    if (jumps[i] > 0 || jumps[i] === -1) parents[i + 1] = places[indices[i]];
    if (jumps[i] >= 0) parents[i + Math.max(jumps[i], 1)] = parent;
  }
  return places;
}

function primAt(place: Place, root: PrimSpec): PrimSpec {
  if (!place.parent) return root;
  const [, set, variant] = VARIANT.exec(place.name) ?? [];
  return (place.prim ??= set
    ? primAt(place.parent, root).variant(set, variant)
    : primAt(place.parent, root).child(place.name));
}

function setPropertyField(property: PropertySpec, name: string, handle: Handle, values: CrateValues): void {
  if (name === 'default') property.value = values.value(handle);
  else if (name === 'timeSamples') property.samples = values.samples(handle);
  else if (name === 'targetPaths' || name === 'connectionPaths') property.targets = values.paths(handle);
  else property.metadata.set(name, values.value(handle));
}

function setPrimField(prim: PrimSpec, name: string, handle: Handle, values: CrateValues): void {
  const classes = (): PrimSpec['arcs']['inherits'] => mappedEdits(values.paths(handle), (path) => arcTo('', path));
  if (name === 'references') prim.arcs.references = values.references(handle);
  else if (name === 'payload') prim.arcs.payload = values.payloads(handle);
  else if (name === 'inheritPaths') prim.arcs.inherits = classes();
  else if (name === 'specializes') prim.arcs.specializes = classes();
  else if (name === 'variantSelection')
    for (const [set, variant] of values.selections(handle)) prim.selections.set(set, variant);
  else if (name === 'inactiveIds') prim.metadata.set(name, values.integers(handle));
  else if (name === 'specifier') prim.specifier = SPECIFIERS[handle.payload] ?? 'over';
  else if (name === 'typeName') prim.type = String(values.value(handle));
  else prim.metadata.set(name, values.value(handle));
}

/** Specs are stored in any order, and a prim lists its children's own. */
function orderChildren({ children, metadata }: PrimSpec): void {
  const names = metadata.get('primChildren');
  for (const name of Array.isArray(names) ? (names as string[]) : []) {
    const child = children.get(name);
    if (child && children.delete(name)) children.set(name, child);
  }
}

async function parse(bytes: Uint8Array, reading: Reading): Promise<LayerContent> {
  const section = sectionsOf(bytes);
  const [major, version] = bytes.subarray(8, 10);
  if (major > 0 || version < 4)
    throw new InputError(`binary USD of version ${major}.${version} cannot be read; save it again as .usda`);
  const tokens = readTokens(section('TOKENS'));
  const [stringTable, setTable, specTable] = ['STRINGS', 'FIELDSETS', 'SPECS'].map(section);
  const strings = stringTable.list(() => tokens[stringTable.integer(4)]);
  const fields = readFields(section('FIELDS'), tokens);
  const fieldSets = setTable.packedIntegers(setTable.integer(8));
  const places = readPlaces(section('PATHS'), tokens);
  const values = new CrateValues({ bytes, version, tokens, strings, paths: places.map(({ path }) => path) });

  const count = specTable.integer(8);
  const [specPaths, specFields, specTypes] = [0, 1, 2].map(() => specTable.packedIntegers(count));
  const root = new PrimSpec();
  let offsets: Pick<Arc, 'offset' | 'scale'>[] = [];
  for (let spec = 0; spec < count; spec++) {
    if (spec % 256 === 0) await reading.progress('Reading USD', spec / count);
    const place = places[specPaths[spec]];
    const property =
      PROPERTY_SPECS.includes(specTypes[spec]) && place.parent
        ? primAt(place.parent, root).property(place.name)
        : undefined;
    if (!property && !PRIM_SPECS.includes(specTypes[spec])) continue;
    for (let at = specFields[spec]; fieldSets[at] !== END_OF_FIELDS; at++) {
      const [name, handle] = fields[fieldSets[at]];
      if (property) setPropertyField(property, name, handle, values);
      else if (name === 'subLayerOffsets') offsets = values.offsets(handle);
      else setPrimField(primAt(place, root), name, handle, values);
    }
  }
  for (const prim of [root, ...places.flatMap((place) => place.prim ?? [])]) orderChildren(prim);
  const sublayers = root.metadata.get('subLayers');
  return {
    root,
    sublayers: (Array.isArray(sublayers) ? (sublayers as string[]) : []).map((asset, i) => ({
      ...arcTo(asset),
      ...offsets[i],
    })),
  };
}

export function parseCrateLayer(bytes: Uint8Array, reading: Reading): Promise<LayerContent> {
  return parse(bytes, reading).catch((error: unknown) => {
    // An index that points nowhere gives the one, and an offset the other.
    throw error instanceof TypeError || error instanceof RangeError
      ? new InputError('the USD file is damaged or cut short', { cause: error })
      : error;
  });
}
