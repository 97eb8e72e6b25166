// Small values that outlive the tab. Where storage is blocked they are simply not kept.

export function readPreference(key: string): string | undefined {
  try {
    return localStorage.getItem(`raystep/${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writePreference(key: string, value: string | undefined): void {
  try {
    if (value === undefined) localStorage.removeItem(`raystep/${key}`);
    else localStorage.setItem(`raystep/${key}`, value);
  } catch {
    // Autosave reports blocked storage, where it matters.
  }
}
