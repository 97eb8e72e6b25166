// Reads a model of any format. Each format's reader is loaded on first use.
import type { Model } from '../scene/model.ts';
import { CURRENT_RULES } from './legacy/faults.ts';
import { startsWith } from './reading/bytes.ts';
import { archiveFormat, detectFormat, isModelFormat, type Format } from './opening/detect.ts';
import { InputError, naming } from './errors.ts';
import { nameOf, type FileSet } from './files/file-set.ts';
import { Reading, type ReadOptions } from './reading/reading.ts';
import { FORMAT_NAMES, type ModelFormat } from './registry.ts';
import type { ModelReader } from './source/scene.ts';

export interface LoadedModel extends Model {
  /** The paths that were read, the entry first. These files alone give the same model again. */
  readonly usedFiles: readonly string[];
}

const READERS: Record<ModelFormat, () => Promise<ModelReader>> = {
  glb: async () => (await import('./gltf/gltf.ts')).readGlb,
  gltf: async () => (await import('./gltf/gltf.ts')).readGltf,
  fbx: async () => (await import('./fbx/fbx.ts')).readFbx,
  collada: async () => (await import('./collada/collada.ts')).readCollada,
  usd: async () => (await import('./usd/usd.ts')).readUsd,
  step: async () => (await import('./cad/step.ts')).readStep,
  ifc: async () => (await import('./ifc/ifc.ts')).readIfc,
  '3dm': async () => (await import('./3dm/3dm.ts')).read3dm,
  iges: async () => (await import('./cad/iges.ts')).readIges,
  '3mf': async () => (await import('./3mf/3mf.ts')).read3mf,
  obj: async () => (await import('./obj/obj.ts')).readObj,
  stl: async () => (await import('./stl/stl.ts')).readStl,
  ply: async () => (await import('./ply/ply.ts')).readPly,
};

async function formatOf(path: string, bytes: Uint8Array): Promise<Format | undefined> {
  const format = detectFormat(path, bytes);
  if (format !== 'zip') return format;
  const { openZip } = await import('./files/zip.ts');
  return archiveFormat(path, [...(await openZip(bytes)).keys()]);
}

export function readModel(files: FileSet, entry: string, options: ReadOptions = {}): Promise<LoadedModel> {
  return naming(nameOf(entry), async () => {
    const reading = new Reading(files, entry, options);
    await reading.progress('Opening', 0);
    const bytes = await reading.read(entry);
    if (!bytes) throw new InputError('there is no such file');
    if (bytes.length === 0) throw new InputError('the file is empty');
    if (startsWith(bytes, 'version https://git-lfs')) {
      throw new InputError('this is a Git LFS pointer, not the model; fetch that with "git lfs pull"');
    }

    const format = await formatOf(entry, bytes);
    if (!isModelFormat(format)) throw new InputError(`this is not a ${FORMAT_NAMES} model`);
    const scene = await (await READERS[format]())(bytes, reading);
    const { rules = CURRENT_RULES } = options;
    const content = await (rules === CURRENT_RULES
      ? (await import('./convert/convert.ts')).convert(scene, reading, options)
      : (await import('./legacy/downgrade.ts')).convertAsBefore(scene, reading, format, { ...options, rules }));

    const parts = content.parts.filter(
      (part) => part.mesh.indices.length > 0 && (part.mounts ?? part.placements).length > 0,
    );
    if (parts.length === 0) throw new InputError(['it holds no triangles.', ...reading.warnings].join(' '));
    const { warnings, missingFiles, usedFiles } = reading;
    return { ...content, parts, warnings: [...warnings], missingFiles: [...missingFiles], usedFiles: [...usedFiles] };
  });
}
