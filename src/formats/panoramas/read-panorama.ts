// Reads an environment map of any format into linear radiance.
import { LINEAR_OF_BYTE } from '../../math/srgb.ts';
import type { Bitmap } from '../../scene/material.ts';
import type { Panorama } from '../../scene/model.ts';
import { detectFormat, isPanoramaFormat } from '../opening/detect.ts';
import { InputError, naming } from '../errors.ts';
import { nameOf } from '../files/file-set.ts';
import { readHdr } from './hdr.ts';
import { decodeImage } from '../images/decode.ts';
import { checkLimit } from '../reading/limits.ts';

function linearized({ width, height, data: rgba }: Bitmap): Panorama {
  const data = new Float32Array(3 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let channel = 0; channel < 3; channel++) data[3 * pixel + channel] = LINEAR_OF_BYTE[rgba[4 * pixel + channel]];
  }
  return { width, height, data };
}

/** Every value of the result is finite and not negative. */
export function readPanorama(name: string, bytes: Uint8Array): Promise<Panorama> {
  return naming(nameOf(name), async () => {
    const format = detectFormat(name, bytes);
    if (format === 'hdr') return readHdr(bytes);
    if (format === 'exr') return (await import('../exr/exr.ts')).readExr(bytes);
    if (!isPanoramaFormat(format))
      throw new InputError('this is not a Radiance HDR, OpenEXR, PNG, JPEG or WebP panorama');
    return linearized(await decodeImage(name, bytes, (pixels) => checkLimit('pixels in a panorama', pixels)));
  });
}
