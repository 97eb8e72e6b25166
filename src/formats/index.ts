// Reading models and panoramas: bytes in, plain data out. The image writers are in write-image.ts.
export {
  describeModel,
  describePanorama,
  type ModelDescription,
  type PanoramaDescription,
} from './opening/describe.ts';
export { InputError, MissingFileError } from './errors.ts';
export { fileSet, type FileSet, type InputFile } from './files/file-set.ts';
export { openInput, type Input } from './opening/open-input.ts';
export { readModel, type LoadedModel } from './read-model.ts';
export { readPanorama } from './panoramas/read-panorama.ts';
export type { ReadOptions, ReadProgress } from './reading/reading.ts';
export { SIDE_FILE_TYPES } from './files/side-files.ts';
