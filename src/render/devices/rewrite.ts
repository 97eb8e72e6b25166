// Changes code that gpu.js generated. If a new version of it words that code differently, this says so at once.

export function rewrite(code: string, pattern: string | RegExp, replacement: string): string {
  const changed = code.replace(pattern, replacement);
  if (changed === code) throw new Error(`The code from gpu.js has no ${String(pattern)}, which Raystep must rewrite.`);
  return changed;
}
