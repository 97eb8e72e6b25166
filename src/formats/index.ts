// Reading models and panoramas: bytes in, plain data out. The image writers are in write-image.ts.
export { describeModel, describePanorama, type ModelDescription, type PanoramaDescription } from './describe.ts';
export { InputError, MissingFileError } from './errors.ts';
export { fileSet, type FileSet, type InputFile } from './file-set.ts';
export { openInput, type Input } from './open-input.ts';
export { readModel, type LoadedModel } from './read-model.ts';
export { readPanorama } from './read-panorama.ts';
export type { ReadOptions, ReadProgress } from './reading.ts';
export { SIDE_FILE_TYPES } from './side-files.ts';
