// What the user is told when a large reader is absent, crashes or runs out of memory.
import { expect, onTestFinished, test, vi } from 'vitest';
import { LimitError } from '../../../src/formats/errors.ts';
import { LargeReader } from '../../../src/formats/reading/large-reader.ts';
import { expectRefusal } from './opening.ts';

const SCRIPT = 'var make = (options) => new Promise((resolve) => options.instantiateWasm({}, () => resolve({})));';
const EMPTY_WASM = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);

function readerFrom(answer: (url: string) => Promise<Response>): LargeReader<object> {
  vi.stubGlobal('fetch', answer);
  onTestFinished(() => void vi.unstubAllGlobals());
  return new LargeReader({ format: 'STEP', scriptUrl: 'a.js', wasmUrl: 'a.wasm', factoryName: 'make' });
}

const served = async (url: string): Promise<Response> => new Response(url === 'a.js' ? SCRIPT : EMPTY_WASM);
const throwing = (error: unknown) => (): never => {
  throw error;
};

test('offline, it says that the reader has yet to arrive', async () => {
  await expectRefusal(
    readerFrom(() => Promise.reject(new TypeError('Failed to fetch'))).start(),
    'the STEP reader is not on this device yet',
  );
});

test('a crash is put into words, and the next use gets a fresh instance', async () => {
  const reader = readerFrom(served);
  const first = await reader.start();
  expect(await reader.use((module) => module)).toBe(first);
  await expectRefusal(
    reader.use(throwing(new WebAssembly.RuntimeError('memory access out of bounds'))),
    'stopped at something in the file',
  );
  expect(await reader.start()).not.toBe(first);
});

test('running out of memory is told apart from a damaged file', async () => {
  const failing = readerFrom(served).use(throwing(new WebAssembly.RuntimeError('Aborted(OOM)')));
  await expect(failing).rejects.toThrow(LimitError);
  await expect(failing).rejects.toThrow('the STEP reader ran out of memory');
});
