// OpenEXR panoramas. three.js's loader decodes the pixels; the header is checked here first, as that allocates whatever it is told.
import { FloatType } from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import type { Panorama } from '../scene/model.ts';
import { ascii, bufferOf, startsWith, viewOf } from './bytes.ts';
import { decoding, InputError } from './errors.ts';
import { checkLimit } from './limits.ts';

interface Window {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

const LARGEST_HALF = 65_504;
const LAST_KNOWN_COMPRESSION = 9;

/** The values of the first part's attributes, by name. */
function readAttributes(bytes: Uint8Array): Map<string, Uint8Array> {
  const attributes = new Map<string, Uint8Array>();
  for (let at = 8; bytes[at] !== 0; ) {
    const nameEnd = bytes.indexOf(0, at);
    const start = bytes.indexOf(0, nameEnd + 1) + 5;
    if (nameEnd < 0 || start < at) throw new InputError('the file is cut short in its header');
    const end = start + viewOf(bytes).getUint32(start - 4, true);
    attributes.set(ascii(bytes, at, Math.min(nameEnd - at, 255)), bytes.subarray(start, end));
    at = end;
  }
  return attributes;
}

function windowOf(box: Uint8Array | undefined): Window {
  if (!box) throw new InputError('the header does not give the size of the picture');
  const [left, top, right, bottom] = [0, 4, 8, 12].map((at) => viewOf(box).getInt32(at, true));
  const [width, height] = [right - left + 1, bottom - top + 1];
  if (width < 1 || height < 1) throw new InputError('the picture has no pixels');
  checkLimit('pixels in a panorama', width * height);
  return { left, top, width, height };
}

/** A sun too bright for a half float is stored as infinity, and lossy compression leaves negative ripples. */
const usable = (value: number): number => (value === Infinity ? LARGEST_HALF : value > 0 ? value : 0);

/** Places the stored pixels (RGBA, bottom row first) in the whole picture, which is black where there are none. */
function placed(rgba: Float32Array, stored: Window, whole: Window): Panorama {
  const data = new Float32Array(3 * whole.width * whole.height);
  const [shiftX, shiftY] = [stored.left - whole.left, stored.top - whole.top];
  for (let y = Math.max(0, shiftY); y < Math.min(whole.height, shiftY + stored.height); y++) {
    for (let x = Math.max(0, shiftX); x < Math.min(whole.width, shiftX + stored.width); x++) {
      const source = 4 * ((stored.height - 1 - (y - shiftY)) * stored.width + x - shiftX);
      for (let channel = 0; channel < 3; channel++) data[3 * (y * whole.width + x) + channel] = usable(rgba[source + channel]);
    }
  }
  return { width: whole.width, height: whole.height, data };
}

export function readExr(bytes: Uint8Array): Promise<Panorama> {
  if (!startsWith(bytes, 'v/1\x01')) throw new InputError('this is not an OpenEXR picture: its signature is missing');
  return decoding('OpenEXR picture', () => {
    const attributes = readAttributes(bytes);
    const [stored, whole] = [windowOf(attributes.get('dataWindow')), windowOf(attributes.get('displayWindow'))];
    if (attributes.get('envmap')?.[0] === 1) throw new InputError('this is a cube map; save it as a latitude-longitude panorama');
    if ((attributes.get('compression')?.[0] ?? 0) > LAST_KNOWN_COMPRESSION) throw new InputError('its compression is not supported; save it with ZIP, PIZ or DWA');
    return placed(new EXRLoader().setDataType(FloatType).parse(bufferOf(bytes)).data, stored, whole);
  });
}
