// Names with * and ? in them, as a shell has, in any letter case.

export function matcher(glob: string): (text: string | undefined) => boolean {
  const source = glob
    .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replace(/\?/g, '.');
  const pattern = new RegExp(`^${source}$`, 'is');
  return (text) => text !== undefined && pattern.test(text);
}
