// What is used of rhino3dm, McNeel's build of openNURBS. Its own declarations leave these types vague or wrong.
import scriptUrl from 'rhino3dm/rhino3dm.js?separate';
import wasmUrl from 'rhino3dm/rhino3dm.wasm?separate';
import { LargeReader } from '../reading/large-reader.ts';

export interface Table<Item> {
  readonly count: number;
  get(index: number): Item;
}

/** A member of an enumeration. Each is one object, so they compare by identity. */
type Member = object;
type Enumeration<Name extends string> = Readonly<Record<Name, Member>>;

/** sRGB: from 0 to 255, but in a physically based material from 0 to 1. */
export interface Color {
  readonly r: number;
  readonly g: number;
  readonly b: number;
}

export interface RhinoMesh {
  toThreejsBuffers(rotateToYUp: false): {
    position: Float32Array;
    index: Uint32Array;
    normal?: Float32Array;
    uv?: Float32Array;
  };
  vertexColors(): Table<Color>;
  normals(): { computeNormals(): boolean };
}

export interface Meshable {
  getMesh(type: Member): RhinoMesh | null;
}

export interface SubD {
  readonly faceCount: number;
  subdivide(levels: number): boolean;
}

export interface Transform {
  toFloatArray(rowDominant: false): number[];
}

export interface BlockInstance {
  readonly parentIdefId: string;
  readonly xform: Readonly<Record<`m${number}${number}`, number>>;
}

export type RhinoLight = Readonly<
  Record<'isEnabled' | 'isDirectionalLight' | 'isSpotLight' | 'isLinearLight' | 'isRectangularLight', boolean> &
    Record<'location' | 'direction' | 'length' | 'width', readonly number[]> &
    Record<'intensity' | 'spotAngleRadians' | 'hotSpot', number> & { diffuse: Color }
>;

export interface Attributes {
  readonly id: string;
  readonly name: string;
  readonly visible: boolean;
  readonly isInstanceDefinitionObject: boolean;
  readonly activeSpace: Member;
  readonly layerIndex: number;
  readonly materialIndex: number;
  readonly materialSource: Member;
  readonly colorSource: Member;
  readonly objectColor: Color;
}

export interface RhinoObject {
  attributes(): Attributes;
  geometry(): { readonly objectType: Member } | null;
}

export interface Layer {
  readonly id: string;
  readonly parentLayerId: string;
  readonly index: number;
  readonly name: string;
  readonly visible: boolean;
  readonly color: Color;
  readonly renderMaterialIndex: number;
}

type PhysicalNumber =
  | 'metallic'
  | 'roughness'
  | 'specular'
  | 'clearcoat'
  | 'clearcoatRoughness'
  | 'sheen'
  | 'anisotropic'
  | 'opacity'
  | 'opacityIOR';

export interface RhinoMaterial {
  readonly name: string;
  readonly diffuseColor: Color;
  readonly emissionColor: Color;
  readonly reflectionColor: Color;
  readonly transparentColor: Color;
  /** From 0 to 255. */
  readonly shine: number;
  readonly reflectivity: number;
  readonly fresnelReflections: boolean;
  readonly transparency: number;
  readonly indexOfRefraction: number;
  physicallyBased(): Readonly<
    Record<PhysicalNumber, number> & { supported: boolean; baseColor: Color; emissionColor: Color }
  >;
  getTexture(
    type: Member,
  ): {
    readonly fileName: string;
    readonly enabled: boolean;
    readonly uvwTransform: Transform;
    readonly wrapU: Member;
    readonly wrapV: Member;
  } | null;
}

export interface RhinoFile {
  settings(): { readonly modelUnitSystem: Member };
  objects(): Table<RhinoObject>;
  layers(): Table<Layer>;
  materials(): Table<RhinoMaterial>;
  instanceDefinitions(): Table<{
    readonly id: string;
    readonly name: string;
    readonly sourceArchive: string;
    getObjectIds(): string[];
  }>;
  embeddedFilePaths(): string[];
  getEmbeddedFileAsBase64(path: string): string;
}

export type TextureType = 'Diffuse' | 'Bump' | 'Transparency' | 'PBR_Roughness' | 'PBR_Metallic' | 'PBR_Emission';

export interface Rhino {
  readonly File3dm: { fromByteArray(bytes: Uint8Array): RhinoFile | null };
  readonly Mesh: { createFromSubDControlNet(subD: SubD, withTextureCoordinates: boolean): RhinoMesh | null };
  readonly ObjectType: Enumeration<'Mesh' | 'Brep' | 'Extrusion' | 'Surface' | 'SubD' | 'InstanceReference' | 'Light'>;
  readonly MeshType: Enumeration<'Render' | 'Any'>;
  readonly ActiveSpace: Enumeration<'PageSpace'>;
  readonly ObjectMaterialSource: Enumeration<'MaterialFromObject' | 'MaterialFromParent'>;
  readonly ObjectColorSource: Enumeration<'ColorFromObject' | 'ColorFromParent'>;
  readonly TextureType: Enumeration<TextureType>;
  readonly TextureUvwWrapping: Enumeration<'Clamp'>;
  readonly UnitSystem: Enumeration<string>;
}

const FILES = { format: 'Rhino', scriptUrl, wasmUrl, factoryName: 'rhino3dm' };

export const rhinoReader = (): LargeReader<Rhino> => new LargeReader(FILES);

export const itemsOf = <Item>(table: Table<Item>): Item[] =>
  Array.from({ length: table.count }, (_, index) => table.get(index));
