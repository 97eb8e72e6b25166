// Finds the ICC colour profile that an image file holds.
import { unzlibSync } from 'fflate';
import { ascii, concatenate, viewOf } from '../reading/bytes.ts';
import { jpegSegments, type ImageFormat } from './header.ts';

const LARGEST = 2 ** 24;

function inPng(bytes: Uint8Array): Uint8Array | undefined {
  for (
    let at = 8;
    at + 8 < bytes.length && ascii(bytes, at + 4, 4) !== 'IDAT';
    at += 12 + viewOf(bytes).getUint32(at)
  ) {
    if (ascii(bytes, at + 4, 4) !== 'iCCP') continue;
    const chunk = bytes.subarray(at + 8, at + 8 + viewOf(bytes).getUint32(at));
    const profile = unzlibSync(chunk.subarray(chunk.indexOf(0) + 2), { out: new Uint8Array(LARGEST) });
    return profile.slice(0, viewOf(profile).getUint32(0));
  }
  return undefined;
}

/** A long one is cut into several segments. */
function inJpeg(bytes: Uint8Array): Uint8Array | undefined {
  const pieces = jpegSegments(bytes).filter(
    ({ marker, body }) => marker === 0xe2 && ascii(body, 0, 11) === 'ICC_PROFILE',
  );
  return pieces.length > 0 ? concatenate(pieces.map(({ body }) => body.subarray(14))) : undefined;
}

/** In WebP and AVIF it lies whole near the start, and has a signature of its own. */
function bySignature(bytes: Uint8Array): Uint8Array | undefined {
  const start = ascii(bytes, 0, 4096).indexOf('acsp') - 36;
  return start > 0 ? bytes.subarray(start, start + viewOf(bytes).getUint32(start)) : undefined;
}

/** Viewers ignore a damaged one. */
export function embeddedProfile(format: ImageFormat, bytes: Uint8Array): Uint8Array | undefined {
  try {
    if (format === 'png') return inPng(bytes);
    return format === 'jpeg' ? inJpeg(bytes) : format === 'webp' || format === 'avif' ? bySignature(bytes) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether applying it would change an image with these colours. sRGB's many profiles all say so in their names. */
export const changesColors = (profile: Uint8Array, isCmyk: boolean): boolean =>
  ascii(profile, 16, 4) === (isCmyk ? 'CMYK' : 'RGB ') && !/s\0?R\0?G\0?B/.test(ascii(profile, 0, 1024));
