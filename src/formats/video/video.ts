// What the video writers read and write. They ask for frames as they need them, so a video of any length takes the same
// memory.
import type { Size } from '../../math/size.ts';
import type { Bitmap } from '../../scene/material.ts';

export interface Footage extends Size {
  readonly count: number;
  readonly fps: number;
  /** Called once for each frame, one at a time, but not always in order. */
  readonly frame: (index: number) => Promise<Bitmap>;
}

/** Puts bytes in the file, at its end or over earlier ones. They are the sink's to keep. */
export type Sink = (bytes: Uint8Array<ArrayBuffer>, position: number) => void | Promise<void>;

/** Players slow a GIF down to 10 frames a second if it asks for more than this. */
export const MOST_GIF_FPS = 50;
/** Past this, H.264 players and encoders cannot be relied on. */
export const LONGEST_MP4_SIDE = 4096;

/** A file that grows outside the JavaScript heap: a browser moves large blobs to disk. */
export class BlobFile {
  blob = new Blob();

  readonly write: Sink = (bytes, position) => {
    this.blob = new Blob([this.blob.slice(0, position), bytes, this.blob.slice(position + bytes.length)]);
  };
}
