// Converts an image from its colour profile to sRGB, through Little CMS.
import { instantiate, TYPE_CMYK_8, TYPE_RGB_8 } from 'lcms-wasm';
import wasmUrl from 'lcms-wasm/dist/lcms.wasm?url&inline';
import { moduleOptions } from '../reading/emscripten.ts';

const [RELATIVE_COLORIMETRIC, BLACK_POINT_COMPENSATION] = [1, 0x2000];
const BATCH = 2 ** 18;

/** In place. False if the profile cannot be used. */
export async function convertToSrgb(data: Uint8Array, profile: Uint8Array, isCmyk: boolean): Promise<boolean> {
  const cms = await instantiate(moduleOptions(wasmUrl));
  const own = cms.cmsOpenProfileFromMem(profile, profile.length);
  const [type, size] = isCmyk ? [TYPE_CMYK_8, 4] : [TYPE_RGB_8, 3];
  const transform =
    own &&
    cms.cmsCreateTransform(
      own,
      type,
      cms.cmsCreate_sRGBProfile(),
      TYPE_RGB_8,
      RELATIVE_COLORIMETRIC,
      BLACK_POINT_COMPENSATION,
    );
  for (let start = 0; transform && start < data.length; start += 4 * BATCH) {
    const pixels = data.subarray(start, start + 4 * BATCH);
    const count = pixels.length / 4;
    const given = isCmyk ? pixels : new Uint8Array(size * count).map((_, at) => pixels[at + Math.floor(at / 3)]);
    cms.cmsDoTransform(transform, given, count).forEach((value, at) => (pixels[at + Math.floor(at / 3)] = value));
    for (let at = 3; isCmyk && at < pixels.length; at += 4) pixels[at] = 255;
  }
  return Boolean(transform);
}
