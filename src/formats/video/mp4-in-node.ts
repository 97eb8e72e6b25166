// MP4 where there is no WebCodecs: H.264 through minih264, in WebAssembly.
import { createH264MP4Encoder } from 'h264-mp4-encoder';
import {
  BufferSource,
  EncodedPacketSink,
  EncodedVideoPacketSource,
  FilePathSource,
  Input,
  MP4,
  type InputVideoTrack,
  type Source,
} from 'mediabunny';
import { decoding, InputError, naming } from '../errors.ts';
import { KEY_FRAME_SECONDS, writeMp4 } from './mp4.ts';
import type { Footage, Sink } from './video.ts';
import { COLOR_SPACE, evenSize, toYuv } from './yuv.ts';

/** The same for every frame, so that quality does not pulse. Lower is finer; at 18 the loss is hard to see. */
const QUANTIZER = 18;

/** The encoder keeps its whole file in memory, so it is given only the frames from one key frame to the next. */
async function encodeGroup(footage: Footage, first: number, count: number): Promise<Uint8Array> {
  const encoder = await createH264MP4Encoder();
  try {
    Object.assign(encoder, evenSize(footage), { quantizationParameter: QUANTIZER, groupOfPictures: count + 1 });
    encoder.initialize();
    for (let index = first; index < first + count; index++) encoder.addFrameYuv(toYuv(await footage.frame(index)));
    encoder.finalize();
    const file = encoder.FS.readFile(encoder.outputFilename);
    encoder.FS.unlink(encoder.outputFilename);
    return file;
  } finally {
    encoder.delete();
  }
}

async function readTrack<Result>(source: Source, read: (track: InputVideoTrack) => Promise<Result>): Promise<Result> {
  const input = new Input({ source, formats: [MP4] });
  try {
    const track = await input.getPrimaryVideoTrack();
    if (track?.codec !== 'avc') throw new InputError('it holds no H.264 video');
    return await read(track);
  } finally {
    input.dispose();
  }
}

/** Copies the frames of each piece in turn, without encoding them again. `colorSpace` is for pieces that name none. */
function splice(
  pieces: AsyncIterable<Source> | Iterable<Source>,
  video: Pick<Footage, 'count' | 'fps'>,
  sink: Sink,
  colorSpace?: object,
): Promise<void> {
  const output = new EncodedVideoPacketSource('avc');
  let index = 0;
  return writeMp4(video, output, sink, async () => {
    for await (const piece of pieces) {
      await readTrack(piece, async (track) => {
        const decoderConfig = { ...(await track.getDecoderConfig())!, ...(colorSpace && { colorSpace }) };
        // The encoder's own file calls every frame a key frame, and a player that believed it could not seek.
        for await (const packet of new EncodedPacketSink(track).packets(undefined, undefined, {
          verifyKeyPackets: true,
        })) {
          await output.add(packet.clone({ timestamp: index++ / video.fps, duration: 1 / video.fps }), {
            decoderConfig,
          });
        }
      });
    }
  });
}

export function encodeMp4InNode(footage: Footage, sink: Sink): Promise<void> {
  const size = Math.ceil(KEY_FRAME_SECONDS * footage.fps);
  async function* groups(): AsyncIterable<Source> {
    for (let first = 0; first < footage.count; first += size)
      yield new BufferSource(await encodeGroup(footage, first, Math.min(size, footage.count - first)));
  }
  return splice(groups(), footage, sink, COLOR_SPACE);
}

async function measure(track: InputVideoTrack) {
  const { packetCount: count, averagePacketRate } = await track.computePacketStats();
  if (!(await new EncodedPacketSink(track).getPacket(Infinity)))
    throw new InputError('the video is damaged or cut short');
  const parameters = new Uint8Array((await track.getDecoderConfig())?.description as ArrayBuffer).join();
  return {
    width: track.codedWidth,
    height: track.codedHeight,
    count,
    fps: Number(averagePacketRate.toPrecision(5)),
    parameters,
  };
}

/** What the files would be if joined. Refuses those that one decoder could not play on end. */
export async function measureMp4s(paths: readonly string[]): Promise<Omit<Footage, 'frame'>> {
  const pieces = [];
  for (const path of paths)
    pieces.push(await naming(path, () => decoding('video', () => readTrack(new FilePathSource(path), measure))));
  const [{ width, height, fps, parameters }] = pieces;
  const misfit = pieces.findIndex((piece) => piece.parameters !== parameters);
  if (misfit >= 0)
    throw new InputError(`${paths[misfit]} has another size than ${paths[0]}, or was made by another encoder.`);
  return { width, height, fps, count: pieces.reduce((sum, { count }) => sum + count, 0) };
}

export function joinMp4s(paths: readonly string[], video: Pick<Footage, 'count' | 'fps'>, sink: Sink): Promise<void> {
  return splice(
    paths.map((path) => new FilePathSource(path)),
    video,
    sink,
  );
}
