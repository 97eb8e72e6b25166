// `intersect` for four rays. Left to the kernel, lanes would gather their own nodes and wait for the slowest. Only the
// loops are written in this folder. What is tested and what counts comes from the kernels' own functions.
import type { WasmModuleBuilder } from 'gpu.js/src/backend/web-assembly/wasm-builder.js';
import { NO_HIT } from '../../../../kernels/geometry/ray.ts';
import { SCENE_HEADER } from '../../../../kernels/layouts.ts';
import { HEADER } from '../heap.ts';
import { Assembler, type Whole } from './assembler.ts';
import { searchAsPacket } from './packets.ts';
import { ASKING, SLOT_BYTES, TABLES } from './question.ts';
import { ANSWER, ASKED, inScratch, put } from './scratch.ts';
import { searchRayByRay } from './single-rays.ts';

export const SEARCH_FUNCTION = 'search';

/** 1 or 0. Rays that have bounced part ways. */
function anyHasBounced(code: Assembler): Whole {
  const bounced = code.lanes('f32x4Eq', inScratch(code, ASKED).fromCamera(), code.float(0));
  return code.whole('v128AnyTrue', code.and(ASKING, bounced));
}

export function addSearch(module: WasmModuleBuilder): void {
  const code = new Assembler(module.addFunction(SEARCH_FUNCTION, { params: ['i32', 'i32', 'i32', 'v128'] }));
  for (const name of ['t', 'depth', 'instance', 'triangle', 'front', 'cost'] as const)
    put(code, ANSWER, { [name]: code.float(Number(NO_HIT[name])) });
  put(code, ANSWER, { weights: { x: code.float(0), y: code.float(0), z: code.float(0) } });
  const tree = code.wholeField(TABLES, SCENE_HEADER.offsets.instanceTree);
  const worldTree = code.loadInteger(code.integer(HEADER.worldTree));
  code.when(code.whole('i32GeS', tree, code.integer(0)), () =>
    code.when(
      code.whole('i32And', code.whole('i32Ne', worldTree, code.integer(0)), anyHasBounced(code)),
      () => searchRayByRay(code, worldTree),
      () => searchAsPacket(code, code.advance(TABLES, tree, SLOT_BYTES)),
    ),
  );
}
