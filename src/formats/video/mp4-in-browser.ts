// MP4 through the browser's own encoders (WebCodecs).
import { VideoSample, VideoSampleSource } from 'mediabunny';
import { KEY_FRAME_SECONDS, writeMp4 } from './mp4.ts';
import type { Footage, Sink } from './video.ts';
import { COLOR_SPACE, evenSize, toYuv } from './yuv.ts';

/** Those that most players know come first. */
const CODECS = ['avc', 'vp9', 'av1'] as const;
export type Codec = (typeof CODECS)[number];

/**
 * Generous, since what is left of the noise costs bits, and the frames took far longer to make than the file will to
 * send.
 */
const BITS_A_PIXEL = 0.3;
const LEAST_BITS_A_SECOND = 1_000_000;

export function encodeMp4InBrowser(footage: Footage, codec: Codec, sink: Sink): Promise<void> {
  const { count, fps } = footage;
  const { width, height } = evenSize(footage);
  const bitrate = Math.round(Math.max(BITS_A_PIXEL * width * height * fps, LEAST_BITS_A_SECOND));
  const source = new VideoSampleSource({ codec, bitrate, keyFrameInterval: KEY_FRAME_SECONDS, latencyMode: 'quality' });
  return writeMp4(footage, source, sink, async () => {
    for (let index = 0; index < count; index++) {
      const planes = toYuv(await footage.frame(index));
      const layout = { format: 'I420', codedWidth: width, codedHeight: height, colorSpace: COLOR_SPACE } as const;
      const sample = new VideoSample(planes, { ...layout, timestamp: index / fps, duration: 1 / fps });
      await source.add(sample).finally(() => sample.close());
    }
  });
}

/** The first codec that really encodes a frame of this size. Some browsers say that they can, and then fail. */
export async function workingCodec({
  width,
  height,
  fps,
}: Omit<Footage, 'count' | 'frame'>): Promise<Codec | undefined> {
  const trial = {
    width,
    height,
    fps,
    count: 1,
    frame: () => Promise.resolve({ width, height, data: new Uint8Array(4 * width * height) }),
  };
  for (const codec of CODECS) {
    if (
      await encodeMp4InBrowser(trial, codec, () => undefined).then(
        () => true,
        () => false,
      )
    )
      return codec;
  }
  return undefined;
}
