// The objects of an FBX file, with their properties and the connections between them.
import { vec3, type Vec3 } from '../../math/vector.ts';
import { InputError } from '../errors.ts';
import {
  childOf,
  childrenOf,
  numberOf,
  textIn,
  textOf,
  type FbxFile,
  type FbxRecord,
  type FbxValue,
} from './records.ts';

type Properties = Map<string, FbxValue[]>;

function propertiesOf(record: FbxRecord | undefined): Properties {
  // The values follow a name, one or two types, and flags.
  const recent = childrenOf(childOf(record, 'Properties70'), 'P').map(
    ({ values }) => [textOf(values[0]), values.slice(4)] as const,
  );
  const old = childrenOf(childOf(record, 'Properties60'), 'Property').map(
    ({ values }) => [textOf(values[0]), values.slice(3)] as const,
  );
  return new Map([...old, ...recent]);
}

/** What is connected to an object, or to one of its properties. */
export interface Link {
  readonly object: FbxObject;
  readonly property: string | undefined;
}

export class FbxObject {
  readonly record: FbxRecord;
  /** Such as `Model`, `Geometry` or `Material`. */
  readonly kind: string;
  /** Such as `Mesh`, `Camera` or `Skin`. */
  readonly subtype: string;
  readonly name: string;
  /** Those that the object itself sets. Any other has the value of the file's template. */
  readonly properties: Properties;
  readonly sources: Link[] = [];
  readonly destinations: Link[] = [];
  readonly #template: Properties | undefined;

  constructor(record: FbxRecord, fullName = '', subtype = '', template?: Properties) {
    this.record = record;
    this.kind = record.name;
    this.subtype = subtype;
    this.name = fullName.replace(/^\w*::/, '');
    this.properties = propertiesOf(record);
    this.#template = template;
  }

  /** The objects of a kind that are connected to this one as a whole, in the file's order. */
  linked(kind: string, subtype?: string): FbxObject[] {
    const matches = ({ object, property }: Link): boolean =>
      property === undefined && object.kind === kind && object.subtype === (subtype ?? object.subtype);
    return this.sources.filter(matches).map(({ object }) => object);
  }

  text(name: string): string {
    return textOf(this.#values(name)?.[0]);
  }

  number(name: string, fallback: number, component = 0): number {
    const value = numberOf(this.#values(name)?.[component]);
    return Number.isFinite(value) ? value : fallback;
  }

  /** A single number stands for all three. */
  vector(name: string, fallback: Vec3): Vec3 {
    const values = this.#values(name);
    if (!values?.length) return fallback;
    const x = this.number(name, fallback.x);
    return values.length === 1
      ? vec3(x, x, x)
      : vec3(x, this.number(name, fallback.y, 1), this.number(name, fallback.z, 2));
  }

  #values(name: string): FbxValue[] | undefined {
    return this.properties.get(name) ?? this.#template?.get(name);
  }
}

export interface FbxDocument extends FbxFile {
  /** By identifier, which before 7.0 is the full name, such as `Model::Cube`. */
  readonly objects: ReadonlyMap<string, FbxObject>;
  readonly settings: FbxObject;
  /** The names of the program and of its exporter. */
  readonly creator: string;
}

export const objectsOf = ({ objects }: FbxDocument, kind: string): FbxObject[] =>
  [...objects.values()].filter((object) => object.kind === kind);

function readObjects({ root, version }: FbxFile): Map<string, FbxObject> {
  const templates = childrenOf(childOf(root, 'Definitions'), 'ObjectType').flatMap((type) =>
    childrenOf(type, 'PropertyTemplate').map((template) => ({
      kind: textOf(type.values[0]),
      className: textOf(template.values[0]),
      properties: propertiesOf(template),
    })),
  );
  const objects = new Map<string, FbxObject>();
  for (const record of childOf(root, 'Objects')?.children ?? []) {
    const [fullName, subtype = ''] = record.values.slice(version < 7000 ? 0 : 1).map(textOf);
    // Lights, cameras and bones are one kind, and the file's template for it suits only one of them.
    const template = templates.find(
      ({ kind, className }) => kind === record.name && (kind !== 'NodeAttribute' || className.endsWith(subtype)),
    );
    if (fullName !== undefined)
      objects.set(textOf(record.values[0]), new FbxObject(record, fullName, subtype, template?.properties));
  }
  return objects;
}

function connect(objects: ReadonlyMap<string, FbxObject>, connections: FbxRecord): void {
  for (const { values } of connections.children) {
    const [type, from, to, name] = values.map(textOf);
    const [source, destination] = [objects.get(from), objects.get(to)];
    if (!source || !destination || (type !== 'OO' && type !== 'OP')) continue;
    const property = type === 'OP' ? name : undefined;
    destination.sources.push({ object: source, property });
    source.destinations.push({ object: destination, property });
  }
}

export function documentOf(file: FbxFile): FbxDocument {
  const { root, version } = file;
  if (version === 0) throw new InputError('this is not an FBX file');
  if (version < 6000)
    throw new InputError(
      `this is FBX ${version / 1000}, and the oldest that can be read is 6; export it again as a newer FBX`,
    );
  const connections = childOf(root, 'Connections');
  if (!connections) throw new InputError('the file is cut short: its list of connections is missing');
  const objects = readObjects(file);
  connect(objects, connections);

  const header = childOf(root, 'FBXHeaderExtension');
  const application = textOf(propertiesOf(childOf(header, 'SceneInfo')).get('Original|ApplicationName')?.[0]);
  const settings = childOf(root, 'GlobalSettings') ?? childOf(childOf(root, 'Objects'), 'GlobalSettings');
  const creator = [application, textIn(header, 'Creator'), textIn(root, 'Creator')].join(' ');
  return { ...file, objects, creator, settings: new FbxObject(settings ?? root) };
}
