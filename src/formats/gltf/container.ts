// Gets the JSON, and the binary chunk if there is one, out of a .gltf or .glb file.
import { ascii, startsWith, viewOf } from '../reading/bytes.ts';
import { InputError, messageOf } from '../errors.ts';
import { checkLimit } from '../reading/limits.ts';
import { decodeText } from '../reading/text.ts';
import { checkGltf, type Gltf } from './schema.ts';

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Exporters write null for what they mean to leave out, and for an infinite number. */
function dropNulls(root: object): void {
  const pending = [root];
  for (const object of pending) {
    for (const [key, value] of Object.entries(object)) {
      if (value === null) Reflect.deleteProperty(object, key);
      else if (isObject(value)) pending.push(value);
    }
  }
}

/**
 * Strings (to be left alone), then what hand editing and Python leave in JSON: comments, trailing commas, NaN and
 * Infinity.
 */
const NOT_QUITE_JSON =
  /("[^"\\]*(?:\\.[^"\\]*)*")|\/\/.*|\/\*[^]*?\*\/|,(?=(?:\s|\/\/.*[\r\n]|\/\*[^*]*\*\/)*[\]}])|(NaN|-?Infinity)/g;

/** Line breaks are kept, so that a fault's line stays the same. */
function tidied(text: string): string {
  return text.replace(
    NOT_QUITE_JSON,
    (match, string?: string, number?: string) => string ?? (number ? 'null' : match.replace(/[^\r\n]/g, ' ')),
  );
}

/** V8 gives either a position, or an excerpt that starts at most ten characters before the fault. */
function positionOf(message: string, text: string): number | undefined {
  const position = /position (\d+)/.exec(message);
  if (position) return Number(position[1]);
  const [, token, isInside, excerpt] = /token '(.)', (\.\.\.)?"(.*)"/s.exec(message) ?? [];
  return excerpt === undefined ? undefined : text.indexOf(excerpt) + (isInside ? 10 : excerpt.indexOf(token));
}

function parseJson(text: string, isTidied = false): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!isTidied) return parseJson(tidied(text), true);
    const position = positionOf(messageOf(error), text);
    const line = position === undefined ? '' : `line ${text.slice(0, position).split(/\r\n?|\n/).length}: `;
    throw new InputError(`${line}the JSON is damaged or cut short (${messageOf(error).replace(/[\p{Cc}\s]+/gu, ' ')})`);
  }
}

export function parseGltfJson(bytes: Uint8Array): Gltf {
  checkLimit('bytes of JSON', bytes.length);
  // Some exporters pad a GLB's JSON with zeros, where it should be spaces.
  const text = decodeText(bytes);
  const json = parseJson(text.slice(0, text.lastIndexOf('}') + 1) || text);
  if (!isObject(json) || !isObject(json.asset)) throw new InputError('this JSON is not glTF: it has no "asset"');
  const version = String(json.asset.minVersion ?? json.asset.version);
  if (parseInt(version) !== 2)
    throw new InputError(`this is glTF version ${version}, and only version 2 can be opened`);
  dropNulls(json);
  return checkGltf(json);
}

export function splitGlb(bytes: Uint8Array): { json: Uint8Array; binary: Uint8Array | undefined } {
  if (!startsWith(bytes, 'glTF')) throw new InputError('this is not a GLB file: it does not begin with "glTF"');
  if (bytes.length < 20) throw new InputError('the file is cut short in its header');
  const view = viewOf(bytes);
  const [version, length] = [view.getUint32(4, true), view.getUint32(8, true)];
  if (version !== 2) throw new InputError(`this is GLB version ${version}, and only version 2 can be opened`);
  if (length > bytes.length)
    throw new InputError(`the file is cut short: it has ${bytes.length} of its ${length} bytes`);

  const chunks = new Map<string, Uint8Array>();
  for (let at = 12; at + 8 <= length && !chunks.has('BIN\0');) {
    const end = at + 8 + view.getUint32(at, true);
    if (end > bytes.length) throw new InputError(`the chunk at byte ${at} runs past the end of the file`);
    chunks.set(ascii(bytes, at + 4, 4), bytes.subarray(at + 8, end));
    at = end;
  }
  const json = chunks.get('JSON');
  if (!json) throw new InputError('the file has no JSON chunk');
  return { json, binary: chunks.get('BIN\0') };
}
