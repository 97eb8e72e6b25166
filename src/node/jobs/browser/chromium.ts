// Finds an installed Chrome or Chromium, and holds the flags that run it without a window.
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const PROGRAM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];

/** Keeps the browser off the network. */
export const QUIET_FLAGS = [
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

/** Emulates a GPU on the processor. Without the two Vulkan flags, presenting a frame loses the WebGPU device. */
export const SOFTWARE_GPU_FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
];

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Where installers put the browser on systems that leave it off the PATH. */
function usualPlaces(): string[] {
  const windowsRoots = [process.env.PROGRAMFILES, process.env['PROGRAMFILES(X86)'], process.env.LOCALAPPDATA];
  return [
    ...['Google Chrome', 'Chromium'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...windowsRoots.flatMap((folder) =>
      folder ? [join(folder, 'Google', 'Chrome', 'Application', 'chrome.exe')] : [],
    ),
  ];
}

/** The program that RAYSTEP_BROWSER names, else the first on the PATH or in a usual place. Throws if there is none. */
export function findChromium(): string {
  const chosen = process.env.RAYSTEP_BROWSER;
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = (name: string): string[] => folders.map((folder) => join(folder, name));
  const found = (chosen ? [chosen, ...onPath(chosen)] : [...PROGRAM_NAMES.flatMap(onPath), ...usualPlaces()]).find(
    isProgram,
  );
  if (found) return found;
  if (chosen) throw new Error(`RAYSTEP_BROWSER is set to ${chosen}, which is not a program.`);
  throw new Error('No Chrome or Chromium was found. Install one, or set RAYSTEP_BROWSER to its path.');
}
