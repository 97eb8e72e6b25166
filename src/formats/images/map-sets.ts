// Makes a material of one image, or of a set of maps named as ambientCG, Poly Haven, Poliigon and Substance name them.
import { DEFAULT_FACTORS, type Bitmap } from '../../scene/material.ts';
import {
  factorsForMap,
  type ImageFile,
  type MapRole,
  type SceneMaterial,
} from '../../scene/materials/scene-material.ts';
import { hashOf } from '../../scene/persistence/asset-hashes.ts';
import { InputError, naming } from '../errors.ts';
import { extensionOf, nameOf, readWhole, stemOf, type InputFile } from '../files/file-set.ts';
import { openZip } from '../files/zip.ts';
import { roleOfMap } from './map-names.ts';
import { readImage, useOf } from './user-images.ts';

export interface ReadMaterial {
  readonly material: SceneMaterial;
  /** By hash. */
  readonly assets: Map<string, Uint8Array>;
}

type Entry = readonly [path: string, file: InputFile];

/** In order of preference. */
const EXTENSIONS = ['png', 'jpg', 'jpeg', 'webp', 'tga', 'bmp', 'ktx2', 'exr', 'tif', 'tiff', 'avif', 'dds'];
/** A map is left out if one of these makes it needless. */
const OUTDONE_BY: Partial<Record<MapRole, readonly MapRole[]>> = {
  gloss: ['roughness', 'orm'],
  roughness: ['orm'],
  metallic: ['orm'],
  normalDirectX: ['normal'],
};

/**
 * Slopes of a real surface have no curl. With green the wrong way up, these two derivatives agree, and do not cancel.
 */
function isDirectX({ width, height, data }: Bitmap): boolean {
  let [agreement, size] = [0, 1];
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, at = 4 * (y * width + 1); x < width - 1; x++, at += 4) {
      const product = (data[at + 4 * width] - data[at - 4 * width]) * (data[at + 5] - data[at - 3]);
      agreement += product;
      size += Math.abs(product);
    }
  }
  return agreement / size > 0.2;
}

async function unpacked(entries: readonly Entry[]): Promise<Entry[]> {
  const all: Entry[] = [];
  for (const [path, file] of entries) {
    if (extensionOf(path) !== 'zip') all.push([path, file]);
    else all.push(...(await naming(nameOf(path), async () => openZip(await readWhole(file)))));
  }
  return all.filter(([path]) => !/(^|\/)(__MACOSX\/|\._)/.test(path));
}

/** The longer of two names wins, since a preview is named after the material alone. */
function chooseMaps(images: readonly Entry[]): Map<MapRole, Entry> {
  const rank = ([path]: Entry): number => EXTENSIONS.indexOf(extensionOf(path));
  const chosen = new Map<MapRole, Entry>();
  for (const entry of images.toSorted(
    (a, b) => rank(a) - rank(b) || b[0].length - a[0].length || a[0].localeCompare(b[0]),
  )) {
    const role = roleOfMap(entry[0])?.role;
    if (role && !chosen.has(role)) chosen.set(role, entry);
  }
  return new Map([...chosen].filter(([role]) => !OUTDONE_BY[role]?.some((better) => chosen.has(better))));
}

/** Decodes the image, so that a damaged one is refused before it gets into a document. */
export async function storedImage(
  [path, file]: Entry,
  assets: Map<string, Uint8Array>,
  role: MapRole = 'baseColor',
): Promise<{ file: ImageFile; image: Bitmap }> {
  const [name, bytes] = [nameOf(path), await readWhole(file)];
  const [image, hash] = [await readImage(name, bytes, useOf(role)), await hashOf(bytes)];
  assets.set(hash, bytes);
  return { file: { name, hash }, image };
}

/** `name` is that of the image, the folder or the archive. */
export async function readMaterial(
  name: string,
  given: readonly Entry[],
  loneRole: MapRole = 'baseColor',
): Promise<ReadMaterial> {
  const isLone = given.length === 1 && extensionOf(given[0][0]) !== 'zip';
  const images = isLone ? given : (await unpacked(given)).filter(([path]) => EXTENSIONS.includes(extensionOf(path)));
  const chosen = isLone ? new Map<MapRole, Entry>() : chooseMaps(images);
  if (chosen.size === 0 && images.length === 1) chosen.set(loneRole, images[0]);
  if (chosen.size === 0) {
    const cause =
      images.length === 0 ? 'it holds no images' : 'no image in it is named as a map, such as Oak_Color.png';
    throw new InputError(`${name}: ${cause}`);
  }

  const assets = new Map<string, Uint8Array>();
  let material: SceneMaterial = { ...DEFAULT_FACTORS, roughness: 0.5, name: stemOf(name), maps: {} };
  for (const [named, entry] of chosen) {
    const { file, image } = await storedImage(entry, assets, named);
    const role = named === 'normal' && roleOfMap(entry[0])?.isVague && isDirectX(image) ? 'normalDirectX' : named;
    material = { ...material, ...factorsForMap(role), maps: { ...material.maps, [role]: file } };
  }
  return { material, assets };
}
