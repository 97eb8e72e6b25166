// What a photograph's EXIF block says of its orientation and its lens.
import { SENSOR_MM } from '../../camera/lens.ts';
import { startsWith, viewOf } from '../reading/bytes.ts';

export interface Exif {
  readonly orientation: number;
  /** In millimetres, for a full-frame camera. */
  readonly focalLength?: number;
}

/** A whole number is over 1. */
type Fraction = readonly [numerator: number, denominator: number];
type Tags = ReadonlyMap<number, Fraction>;

const TAGS = {
  orientation: 0x0112,
  exifDirectory: 0x8769,
  focalLength: 0x920a,
  width: 0xa002,
  height: 0xa003,
  sensorResolution: 0xa20e,
  sensorUnit: 0xa210,
  focalLengthIn35mm: 0xa405,
};
const [SHORT, RATIONAL] = [3, 5];
const INCH = 2;
const MM_IN_UNIT: Readonly<Record<number, number>> = { [INCH]: 25.4, 3: 10, 4: 1 };
/** In millimetres, from a phone's to a medium format's. */
const [SMALLEST_SENSOR, LARGEST_SENSOR] = [3, 60];

/** Where the block's TIFF header starts, in a JPEG, PNG, WebP or TIFF file. */
function exifStart(bytes: Uint8Array): number | undefined {
  if (startsWith(bytes, 'II*') || startsWith(bytes, 'MM\0*')) return 0;
  const view = viewOf(bytes);
  const isJpeg = bytes[0] === 0xff;
  const isPng = startsWith(bytes, 'PNG', 1);
  for (let at = isJpeg ? 2 : isPng ? 8 : 12; at + 12 < bytes.length;) {
    if (isJpeg) {
      if (bytes[at] !== 0xff || bytes[at + 1] === 0xda) break;
      if (startsWith(bytes, 'Exif\0\0', at + 4)) return at + 10;
      at += 2 + view.getUint16(at + 2);
    } else {
      if (startsWith(bytes, isPng ? 'eXIf' : 'EXIF', isPng ? at + 4 : at))
        return at + (startsWith(bytes, 'Exif', at + 8) ? 14 : 8);
      at += isPng ? 12 + view.getUint32(at) : 8 + 2 * Math.ceil(view.getUint32(at + 4, true) / 2);
    }
  }
  return undefined;
}

/** The numbers in its first directory, and in the camera's. A damaged block gives as much as can be read. */
function exifTags(bytes: Uint8Array): Tags {
  const tags = new Map<number, Fraction>();
  const start = exifStart(bytes);
  if (start === undefined || start + 8 > bytes.length) return tags;
  const view = viewOf(bytes.subarray(start));
  const isLittle = startsWith(bytes, 'II', start);
  const short = (at: number): number => view.getUint16(at, isLittle);
  const long = (at: number): number => (at + 4 <= view.byteLength ? view.getUint32(at, isLittle) : 0);
  const readDirectory = (offset = Infinity): void => {
    const count = offset + 2 <= view.byteLength ? short(offset) : 0;
    for (let at = offset + 2; at < offset + 12 * count && at + 12 <= view.byteLength; at += 12) {
      const type = short(at + 2);
      const value = type === SHORT ? short(at + 8) : long(at + 8);
      tags.set(short(at), type === RATIONAL ? [long(value), long(value + 4)] : [value, 1]);
    }
  };
  readDirectory(long(4));
  readDirectory(tags.get(TAGS.exifDirectory)?.[0]);
  return tags;
}

function numberOf(tags: Tags, tag: number): number {
  const [numerator, denominator] = tags.get(tag) ?? [0, 0];
  return denominator && numerator / denominator;
}

/** The sensor's longer side in millimetres, or 0 if the tags give no likely one. */
function sensorSide(tags: Tags): number {
  const [pixels, length] = tags.get(TAGS.sensorResolution) ?? [0, 0];
  const unit = numberOf(tags, TAGS.sensorUnit) || INCH;
  // Canon writes the sensor's pixels over its width, both in thousandths. That outlasts a change of the picture's size.
  const isWhole = unit === INCH && pixels % 1000 === 0 && pixels >= 640_000 && length >= 100 && length < 1500;
  const across = isWhole ? pixels / 1000 : Math.max(numberOf(tags, TAGS.width), numberOf(tags, TAGS.height));
  const side = (across * length * MM_IN_UNIT[unit]) / pixels;
  return side >= SMALLEST_SENSOR && side <= LARGEST_SENSOR ? side : 0;
}

export function readExif(bytes: Uint8Array): Exif {
  const tags = exifTags(bytes);
  const side = sensorSide(tags);
  const bySensor = side && Math.round((10 * SENSOR_MM * numberOf(tags, TAGS.focalLength)) / side) / 10;
  return {
    orientation: numberOf(tags, TAGS.orientation) || 1,
    focalLength: numberOf(tags, TAGS.focalLengthIn35mm) || bySensor || undefined,
  };
}
