// Builds small FBX files, as binary or text and in any version.
import { zlibSync } from 'fflate';

/** A `Letter` is a bare character, as among an old take's keys. */
export type Value = number | bigint | string | number[] | Float32Array | Uint8Array | { readonly letter: string };
export type Entry = readonly [name: string, values: readonly Value[], ...children: Entry[]];
export type Properties = Record<string, number | string | number[]>;

export const TICKS = 46_186_158_000;
export const letters = (text: string): Value[] => Array.from(text, (letter) => ({ letter }));

function textOf([name, values, ...children]: Entry, version: number): string {
  const spelled = values.map((value) => {
    if (value instanceof Uint8Array)
      return `, ${Buffer.from(value)
        .toString('base64')
        .replace(/.{1,40}/g, '\n"$&",')
        .slice(0, -1)}`;
    if (value instanceof Float32Array)
      return `*${value.length} {\n a: ${(version < 7200 ? value : new Int32Array(value.buffer)).join()}\n}`;
    if (Array.isArray(value))
      return version < 7000 ? value.join('\n,') : `*${value.length} {\n a: ${value.join(',\n')}\n}`;
    return typeof value === 'string'
      ? `"${value.replaceAll('"', '&quot;')}"`
      : typeof value === 'object'
        ? value.letter
        : String(value);
  });
  return `${name}: ${spelled.join(', ')}${children.length > 0 ? ` {\n${children.map((child) => textOf(child, version)).join('')}}` : ''}\n`;
}

const bytesOf = (...arrays: (ArrayBufferView | string)[]): Buffer =>
  Buffer.concat(
    arrays.map((each) =>
      typeof each === 'string' ? Buffer.from(each) : Buffer.from(each.buffer, each.byteOffset, each.byteLength),
    ),
  );

function binaryValue(value: Value): Buffer {
  if (typeof value === 'bigint') return bytesOf('L', BigInt64Array.of(value));
  if (typeof value === 'number')
    return Number.isInteger(value) ? binaryValue(BigInt(value)) : bytesOf('D', Float64Array.of(value));
  if (typeof value === 'string') {
    const text = bytesOf(value.split('::').reverse().join('\0\x01'));
    return bytesOf('S', Uint32Array.of(text.length), text);
  }
  if (value instanceof Uint8Array) return bytesOf('R', Uint32Array.of(value.length), value);
  if ('letter' in value) return bytesOf('C', value.letter);
  const isWhole = value.every((each) => each === (each | 0));
  const [code, array] =
    value instanceof Float32Array
      ? ['f', value]
      : isWhole
        ? ['i', Int32Array.from(value)]
        : ['d', Float64Array.from(value)];
  const isDeflated = value.length > 4;
  const packed = isDeflated ? zlibSync(bytesOf(array)) : bytesOf(array);
  return bytesOf(code, Uint32Array.of(value.length, Number(isDeflated), packed.length), packed);
}

function binaryList(entries: readonly Entry[], start: number, version: number): Buffer {
  const header = (...fields: number[]): ArrayBufferView =>
    version < 7500 ? Uint32Array.from(fields) : BigUint64Array.from(fields.map(BigInt));
  const ending = bytesOf(header(0, 0, 0), '\0');
  let at = start;
  return bytesOf(
    ...entries.map(([name, given, ...children]) => {
      const values = given.flatMap((value) => (version < 7000 && Array.isArray(value) ? value : [value]));
      const body = bytesOf(...values.map(binaryValue));
      at += ending.length + name.length + body.length;
      const inner = children.length > 0 ? binaryList(children, at, version) : bytesOf();
      at += inner.length;
      return bytesOf(header(at, values.length, body.length), Uint8Array.of(name.length), name, body, inner);
    }),
    ending,
  );
}

export const layer = (name: string, mapping: string, values: Record<string, number[] | string>): Entry => [
  `LayerElement${name}`,
  [0],
  ['MappingInformationType', [mapping]],
  ['ReferenceInformationType', [Object.keys(values).some((key) => key.endsWith('Index')) ? 'IndexToDirect' : 'Direct']],
  ...Object.entries(values).map(([key, value]): Entry => [key, [value]]),
];

export const polygons = (vertices: number[], ...faces: number[][]): Entry[] => [
  ['Vertices', [vertices]],
  ['PolygonVertexIndex', [faces.flatMap((face) => face.with(-1, ~face.at(-1)!))]],
];

export const TRIANGLE = polygons([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2]);
export const TRIANGLE_UVS = layer('UV', 'ByPolygonVertex', { Name: 'map1', UV: [0, 0, 1, 0, 0, 1] });

type Id = bigint | string;

export class FbxBuilder {
  readonly version: number;
  creator = 'Tests';
  /** In metres, unless a test says otherwise. */
  settings: Properties = { UnitScaleFactor: 100 };
  readonly sections: Entry[] = [];
  readonly #objects: Entry[] = [];
  readonly #connections: Entry[] = [];

  constructor(version = 7400) {
    this.version = version;
  }

  properties(properties: Properties): Entry {
    const entries = Object.entries(properties).map(([name, value]): Entry =>
      this.version < 7000
        ? ['Property', [name, '', '', ...[value].flat()]]
        : ['P', [name, '', '', '', ...[value].flat()]],
    );
    return [this.version < 7000 ? 'Properties60' : 'Properties70', [], ...entries];
  }

  /** Identifiers are too large for a double to tell apart. */
  add(kind: string, name: string, subtype: string, properties: Properties = {}, ...children: Entry[]): Id {
    const id = this.version < 7000 ? `${kind}::${name}` : 2n ** 62n + BigInt(this.#objects.length);
    this.#objects.push([
      kind,
      [...(this.version < 7000 ? [] : [id]), `${kind}::${name}`, subtype],
      this.properties(properties),
      ...children,
    ]);
    return id;
  }

  /** Gives the source. Without a destination, it is connected to the scene. */
  connect(source: Id, destination: Id = this.version < 7000 ? 'Model::Scene' : 0n, property?: string): Id {
    this.#connections.push([
      this.version < 7000 ? 'Connect' : 'C',
      property ? ['OP', source, destination, property] : ['OO', source, destination],
    ]);
    return source;
  }

  model(name: string, properties: Properties = {}, parent?: Id): Id {
    return this.connect(this.add('Model', name, 'Null', properties), parent);
  }

  mesh(name: string, properties: Properties = {}, geometry = TRIANGLE, parent?: Id): { model: Id; geometry: Id } {
    const model = this.connect(
      this.add('Model', name, 'Mesh', properties, ...(this.version < 7000 ? geometry : [])),
      parent,
    );
    return {
      model,
      geometry: this.version < 7000 ? model : this.connect(this.add('Geometry', name, 'Mesh', {}, ...geometry), model),
    };
  }

  material(model: Id, name: string, properties: Properties = {}, shading = 'phong'): Id {
    return this.connect(this.add('Material', name, '', properties, ['ShadingModel', [shading]]), model);
  }

  texture(
    owner: Id,
    property: string | undefined,
    path: string,
    content?: Uint8Array,
    properties: Properties = {},
  ): Id {
    const name = `${path} ${this.#objects.length}`;
    const texture = this.connect(
      this.add('Texture', name, '', properties, ['RelativeFilename', [path]]),
      owner,
      property,
    );
    this.connect(
      this.add('Video', name, 'Clip', {}, ['RelativeFilename', [path]], ['Content', content ? [content] : []]),
      texture,
    );
    return texture;
  }

  /** A stack, and the first of its layers. */
  take(name: string, start: number, end: number): { stack: Id; layer: Id } {
    const stack = this.add('AnimationStack', name, '', { LocalStart: start * TICKS, LocalStop: end * TICKS });
    return { stack, layer: this.connect(this.add('AnimationLayer', name, ''), stack) };
  }

  /**
   * `keys` are seconds and values in turn. They all have the same flags, which are linear's by default, and the same
   * data.
   */
  animate(
    owner: Id,
    target: Id,
    property: string,
    component: string,
    keys: number[],
    flags = 0x4,
    data = new Float32Array(4),
  ): void {
    const node = this.connect(this.connect(this.add('AnimationCurveNode', property, ''), owner), target, property);
    const [times, values] = [0, 1].map((parity) => keys.filter((_, i) => i % 2 === parity));
    const arrays = {
      KeyTime: times.map((time) => time * TICKS),
      KeyValueFloat: values,
      KeyAttrFlags: [flags],
      KeyAttrDataFloat: data,
      KeyAttrRefCount: [times.length],
    };
    this.connect(
      this.add('AnimationCurve', '', '', {}, ...Object.entries(arrays).map(([name, array]): Entry => [name, [array]])),
      node,
      `d|${component}`,
    );
  }

  text(): string {
    return `; FBX project file\n${this.#entries()
      .map((entry) => textOf(entry, this.version))
      .join('')}`;
  }

  binary(): Uint8Array {
    const head = bytesOf('Kaydara FBX Binary  \0\x1a\0', Uint32Array.of(this.version));
    return new Uint8Array(bytesOf(head, binaryList(this.#entries(), head.length, this.version)));
  }

  #entries(): Entry[] {
    const settings: Entry[] = [['GlobalSettings', [], this.properties(this.settings)]];
    return [
      ['FBXHeaderExtension', [], ['FBXVersion', [this.version]], ['Creator', [this.creator]]],
      ...(this.version < 7000 ? [] : settings),
      ['Objects', [], ...this.#objects, ...(this.version < 7000 ? settings : [])],
      ['Connections', [], ...this.#connections],
      ...this.sections,
    ];
  }
}
