// The MP4 container, through Mediabunny.
import { Mp4OutputFormat, Output, StreamTarget, type StreamTargetChunk, type VideoSource } from 'mediabunny';
import type { Footage, Sink } from './video.ts';

const CHUNK_BYTES = 2 ** 16;
export const KEY_FRAME_SECONDS = 2;

/** Writes what `feed` gives to `source`. The index goes first, so that the video plays while it downloads. */
export async function writeMp4(
  { count, fps }: Pick<Footage, 'count' | 'fps'>,
  source: VideoSource,
  sink: Sink,
  feed: () => Promise<void>,
): Promise<void> {
  const stream = new WritableStream<StreamTargetChunk>({ write: ({ data, position }) => sink(data, position) });
  const target = new StreamTarget(stream, { chunked: true, chunkSize: CHUNK_BYTES });
  const output = new Output({ format: new Mp4OutputFormat({ fastStart: 'reserve' }), target });
  output.addVideoTrack(source, { frameRate: fps, maximumPacketCount: count });
  await output.start();
  try {
    await feed();
  } catch (error) {
    await output.cancel().catch(() => undefined);
    throw error;
  }
  await output.finalize();
}
