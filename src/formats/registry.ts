// Every model format that Raystep reads. Detection, side files, help texts and the installed app's file types all
// follow from this table. It imports nothing, so that the page and the build can use it without the readers, which
// read-model.ts loads on demand.

export interface FormatEntry {
  /** What users call it. Entries may share a label. */
  readonly label: string;
  /** The extensions of each media type, in lower case and without the dot. */
  readonly types: Readonly<Record<string, readonly string[]>>;
  /** The first bytes of a binary file, one character a byte. */
  readonly signature?: string;
  /** Matches the start of a text file. */
  readonly text?: RegExp;
  /**
   * For a format that can be a ZIP archive: the extensions it then has, and how to know it under another by the paths
   * in it.
   */
  readonly archive?: { readonly extensions: readonly string[]; readonly holds: (paths: readonly string[]) => boolean };
  /** Whether one model can be many files of this format, which refer to one another. */
  readonly nests?: boolean;
}

/** The richest comes first: of a download that holds one model in several formats, that is the one opened. */
const ENTRIES = {
  glb: { label: 'glTF', types: { 'model/gltf-binary': ['glb', 'vrm'] }, signature: 'glTF' },
  gltf: {
    label: 'glTF',
    types: { 'model/gltf+json': ['gltf'] },
    text: /^\s*\{[^]*"(asset|accessors|bufferViews|scenes)"\s*:/,
  },
  fbx: {
    label: 'FBX',
    types: { 'application/x-fbx': ['fbx'] },
    signature: 'Kaydara FBX Binary',
    text: /^[ \t]*FBXHeaderExtension[ \t]*:/m,
  },
  collada: {
    label: 'Collada',
    types: {
      'model/vnd.collada+xml': ['dae'],
      'application/x-zae': ['zae'],
      'application/vnd.google-earth.kmz': ['kmz'],
    },
    text: /^\s*(<[?!][^>]*>\s*)*<COLLADA\b/,
    archive: {
      extensions: ['zae', 'kmz'],
      holds: (paths) => paths.includes('doc.kml') && paths.some((path) => /\.dae$/i.test(path)),
    },
  },
  usd: {
    label: 'USD',
    types: { 'model/vnd.usdz+zip': ['usdz'], 'model/vnd.usda': ['usda'], 'application/x-usd': ['usd', 'usdc'] },
    signature: 'PXR-USDC',
    text: /^\s*#usda\s/,
    // Under another name, a ZIP archive of layers is opened as a folder, which comes to the same.
    archive: { extensions: ['usdz'], holds: () => false },
    nests: true,
  },
  step: {
    label: 'STEP',
    types: { 'model/step': ['step', 'stp', 'p21'] },
    // IFC and other standards share the syntax, so the schema must be one of those for products.
    text: /^\s*ISO-10303-21\s*;[^]*FILE_SCHEMA[\s(']*(AUTOMOTIVE_DESIGN|CONFIG_CONTROL_DESIGN|AP2\d\d)/i,
    nests: true,
  },
  ifc: {
    label: 'IFC',
    types: { 'application/x-ifc': ['ifc'], 'application/x-ifczip': ['ifczip'] },
    text: /^\s*ISO-10303-21\s*;[^]*FILE_SCHEMA[\s(']*IFC/i,
    archive: { extensions: ['ifczip'], holds: () => false },
  },
  '3dm': { label: '3DM', types: { 'model/vnd.3dm': ['3dm'] }, signature: '3D Geometry File Format ' },
  iges: { label: 'IGES', types: { 'model/iges': ['iges', 'igs'] }, text: /^.{72}S[ 0]{6}1/ },
  '3mf': {
    label: '3MF',
    types: { 'model/3mf': ['3mf'] },
    archive: {
      extensions: ['3mf'],
      holds: (paths) => paths.includes('_rels/.rels') && paths.some((path) => /\.model$/i.test(path)),
    },
  },
  obj: { label: 'OBJ', types: { 'model/obj': ['obj'] }, text: /^[ \t]*(v([ \t]+[-+.\d]\S*){3}|mtllib[ \t])/im },
  stl: { label: 'STL', types: { 'model/stl': ['stl'] }, text: /^\s*solid\b[^]*\bfacet\s+normal\b/i },
  ply: { label: 'PLY', types: { 'application/x-ply': ['ply'] }, text: /^\s*ply\s/i },
} satisfies Record<string, FormatEntry>;

export type ModelFormat = keyof typeof ENTRIES;
export const FORMATS: Readonly<Record<ModelFormat, FormatEntry>> = ENTRIES;
export const MODEL_FORMATS = Object.keys(FORMATS) as readonly ModelFormat[];

export const extensionsOf = (format: ModelFormat): string[] => Object.values(FORMATS[format].types).flat();

/** For help and messages: "glTF, 3MF, … or PLY". */
export const FORMAT_NAMES = [...new Set(MODEL_FORMATS.map((format) => FORMATS[format].label))]
  .join(', ')
  .replace(/, (?!.*, )/, ' or ');
