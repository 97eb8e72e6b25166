// Windows bitmaps, which old OBJ models use as textures.
import { decode } from 'bmpimagejs';
import type { Bitmap } from '../../scene/material.ts';
import { bufferOf } from '../reading/bytes.ts';

export async function decodeBmp(bytes: Uint8Array): Promise<Bitmap> {
  const { width, height, pixels } = decode(bufferOf(bytes));
  return { width, height, data: pixels };
}
