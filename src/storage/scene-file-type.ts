// Tells a .raystep file from others, without the code that reads it.

export const SCENE_FILE_EXTENSION = '.raystep';
export const SCENE_FILE_TYPE = 'application/vnd.raystep+zip';

/**
 * The archive's first entry is named `mimetype` and is not compressed, so its name and content follow the 30 bytes of
 * its header.
 */
const SIGNATURE = `mimetype${SCENE_FILE_TYPE}`;
export const SIGNATURE_END = 30 + SIGNATURE.length;

/**
 * `start` is at least the first SIGNATURE_END bytes. The name counts too, since a file zipped again by hand loses its
 * signature.
 */
export function isSceneFile(name: string, start: Uint8Array): boolean {
  return (
    new TextDecoder().decode(start.subarray(30, SIGNATURE_END)) === SIGNATURE ||
    name.toLowerCase().endsWith(SCENE_FILE_EXTENSION)
  );
}
