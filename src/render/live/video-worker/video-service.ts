// What the video worker offers the page: it encodes frames, which it asks the page for one at a time.
import { encodeGif } from '../../../formats/video/gif.ts';
import { BlobFile, MOST_GIF_FPS, type Footage } from '../../../formats/video/video.ts';
import { encodePng } from '../../../formats/images/write-image.ts';
import { ArchiveWriter } from '../../../storage/archive-writer.ts';

/** `images` are numbered PNGs in a ZIP archive. */
export type VideoFormat = 'mp4' | 'gif' | 'images';
export type Encoding =
  | { readonly format: 'mp4'; readonly codec: 'avc' | 'vp9' | 'av1' }
  | { readonly format: 'gif' | 'images' };
type Shape = Omit<Footage, 'frame'>;

/** Well within what an archive may hold. The frames after these start another. */
const FULL_ARCHIVE = { bytes: 1_500_000_000, files: 40_000 };

async function zipFrames({ count, frame }: Footage): Promise<Blob[]> {
  const archives: Blob[] = [];
  for (let index = 0; index < count;) {
    const writer = new ArchiveWriter();
    let blob = new Blob();
    for (
      const end = Math.min(count, index + FULL_ARCHIVE.files);
      index < end && blob.size < FULL_ARCHIVE.bytes;
      index++
    ) {
      await writer.add(
        `frame-${String(index).padStart(Math.max(String(count).length, 4), '0')}.png`,
        await encodePng(await frame(index)),
      );
      blob = new Blob([blob, writer.take()]);
    }
    archives.push(new Blob([blob, writer.finish()], { type: 'application/zip' }));
  }
  return archives;
}

export class VideoService {
  /** The format that was asked for, or else the next that this browser can write. */
  async choose(format: VideoFormat, shape: Shape): Promise<Encoding> {
    const codec =
      format === 'mp4'
        ? await (await import('../../../formats/video/mp4-in-browser.ts')).workingCodec(shape)
        : undefined;
    if (codec) return { format: 'mp4', codec };
    return { format: format !== 'images' && shape.fps <= MOST_GIF_FPS ? 'gif' : 'images' };
  }

  async encode(encoding: Encoding, shape: Shape, frame: Footage['frame']): Promise<Blob[]> {
    const footage = { ...shape, frame: (index: number) => frame(index) };
    if (encoding.format === 'images') return zipFrames(footage);
    const file = new BlobFile();
    if (encoding.format === 'mp4')
      await (
        await import('../../../formats/video/mp4-in-browser.ts')
      ).encodeMp4InBrowser(footage, encoding.codec, file.write);
    else await encodeGif(footage, file.write);
    return [new Blob([file.blob], { type: encoding.format === 'mp4' ? 'video/mp4' : 'image/gif' })];
  }
}
