// JSON with typed arrays in it, as bytes: for part files, and for talking to the browser.
// The layout is MAGIC, the JSON's length (32 bits, little-endian), the JSON, then each array. Every piece is padded to
// four bytes.

const MAGIC = 'RAYSTEP PART';
const HEADER_BYTES = MAGIC.length + 4;
const ARRAY_TYPES = { float32: Float32Array, uint8: Uint8Array };

/** Stands for an array in the JSON. `at` counts bytes from the end of the JSON. */
interface ArrayReference {
  readonly array: keyof typeof ARRAY_TYPES;
  readonly at: number;
  readonly length: number;
}

const padding = (length: number): number => -length & 3;
const isArrayReference = (value: unknown): value is ArrayReference =>
  typeof value === 'object' && value !== null && 'array' in value;

/** The chunks share memory with the value's arrays. */
export function encodeContainer(value: unknown): Uint8Array<ArrayBuffer>[] {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let at = 0;
  const json = new TextEncoder().encode(
    JSON.stringify(value, (_, item: unknown) => {
      if (!(item instanceof Float32Array || item instanceof Uint8Array)) return item;
      const reference: ArrayReference = {
        array: item instanceof Float32Array ? 'float32' : 'uint8',
        at,
        length: item.length,
      };
      chunks.push(
        new Uint8Array(item.buffer as ArrayBuffer, item.byteOffset, item.byteLength),
        new Uint8Array(padding(item.byteLength)),
      );
      at += item.byteLength + padding(item.byteLength);
      return reference;
    }),
  );
  const header = new Uint8Array(HEADER_BYTES);
  header.set(new TextEncoder().encode(MAGIC));
  new DataView(header.buffer).setUint32(MAGIC.length, json.length, true);
  return [header, json, new Uint8Array(padding(json.length)), ...chunks];
}

export const isContainer = (bytes: Uint8Array): boolean =>
  new TextDecoder().decode(bytes.subarray(0, MAGIC.length)) === MAGIC;

/** Throws if the bytes are cut short. The arrays are copies, each with a buffer of its own. */
export function decodeContainer(bytes: Uint8Array): unknown {
  const jsonLength = new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(MAGIC.length, true);
  const arrays = bytes.subarray(HEADER_BYTES + jsonLength + padding(jsonLength));
  return JSON.parse(
    new TextDecoder().decode(bytes.subarray(HEADER_BYTES, HEADER_BYTES + jsonLength)),
    (_, item: unknown) => {
      if (!isArrayReference(item)) return item;
      const end = item.at + item.length * ARRAY_TYPES[item.array].BYTES_PER_ELEMENT;
      if (!(end <= arrays.length)) throw new RangeError('An array runs past the end.');
      return new ARRAY_TYPES[item.array](new Uint8Array(arrays.subarray(item.at, end)).buffer);
    },
  );
}
