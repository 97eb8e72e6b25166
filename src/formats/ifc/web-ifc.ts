// What is used of web-ifc. It is under the MPL, and is shipped as its makers built it.
import scriptUrl from '../../../node_modules/web-ifc/web-ifc-api-iife.js?separate';
import wasmUrl from 'web-ifc/web-ifc.wasm?separate';
import type { IfcAPI } from 'web-ifc';
import { LargeReader } from '../reading/large-reader.ts';

export type { IfcAPI };

function replaced(script: string, from: string, to: string): string {
  if (!script.includes(from)) throw new Error(`web-ifc no longer has "${from}".`);
  return script.replaceAll(from, to);
}

/** Its one script for browsers serves Node too, once it does not look where it runs and takes our WebAssembly. */
function adapt(script: string): string {
  const anywhere = replaced(script, '!(globalThis.window || globalThis.WorkerGlobalScope)', 'false');
  return `let process, startOptions;
    const console = new Proxy({}, { get: () => () => {} });
    ${replaced(anywhere, 'noInitialRun: true,', 'noInitialRun: true, ...startOptions,')}
    async function startIfc(options) {
      startOptions = options;
      const api = new WebIFC.IfcAPI();
      await api.Init(undefined, true);
      return api;
    }`;
}

const FILES = { format: 'IFC', scriptUrl, wasmUrl, factoryName: 'startIfc', adapt };

export const ifcReader = (): LargeReader<IfcAPI> => new LargeReader(FILES);
