// Marks a picture as a whole sphere, with the GPano properties in XMP that panorama viewers look for.
import type { Size } from '../../math/size.ts';
import { concatenate, viewOf } from '../reading/bytes.ts';
import { crc32 } from '../files/zip.ts';

const END_OF_PNG_HEADER = 33;
const JFIF_MARKER = 0xffe0;
const XMP_MARKER = 0xffe1;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

function packet({ width, height }: Size): string {
  const properties = {
    ProjectionType: 'equirectangular',
    UsePanoramaViewer: 'True',
    FullPanoWidthPixels: width,
    FullPanoHeightPixels: height,
    CroppedAreaImageWidthPixels: width,
    CroppedAreaImageHeightPixels: height,
    CroppedAreaLeftPixels: 0,
    CroppedAreaTopPixels: 0,
  };
  return [
    '<?xpacket begin="\uFEFF" id="W5M0MpCehiHzreSzNTczkc9d"?>',
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">',
    '<rdf:Description rdf:about="" xmlns:GPano="http://ns.google.com/photos/1.0/panorama/">',
    ...Object.entries(properties).map(([name, value]) => `<GPano:${name}>${value}</GPano:${name}>`),
    '</rdf:Description></rdf:RDF></x:xmpmeta>',
    '<?xpacket end="w"?>',
  ].join('\n');
}

const bigEndian = (value: number, bytes: number): Uint8Array =>
  Uint8Array.from({ length: bytes }, (_, i) => value >>> (8 * (bytes - 1 - i)));
const inserted = (file: Uint8Array, at: number, pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> =>
  concatenate([file.subarray(0, at), ...pieces, file.subarray(at)]);

export function markPng(file: Uint8Array, size: Size): Uint8Array<ArrayBuffer> {
  // The zeros end the keyword, and say: not compressed, no language, no translation.
  const chunk = encode(`iTXtXML:com.adobe.xmp\0\0\0\0\0${packet(size)}`);
  return inserted(file, END_OF_PNG_HEADER, [bigEndian(chunk.length - 4, 4), chunk, bigEndian(crc32(chunk), 4)]);
}

export function markJpeg(file: Uint8Array, size: Size): Uint8Array<ArrayBuffer> {
  const segment = encode(`http://ns.adobe.com/xap/1.0/\0${packet(size)}`);
  // A JFIF segment has to stay first.
  const at = viewOf(file).getUint16(2) === JFIF_MARKER ? 4 + viewOf(file).getUint16(4) : 2;
  return inserted(file, at, [bigEndian(XMP_MARKER, 2), bigEndian(segment.length + 2, 2), segment]);
}
