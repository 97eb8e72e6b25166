// Finds and loads the layers and images that a USD scene refers to, inside a `.usdz` package or beside it.
import { kept } from '../../math/kept.ts';
import type { Bitmap } from '../../scene/material.ts';
import { startsWith } from '../reading/bytes.ts';
import { InputError, naming } from '../errors.ts';
import { extensionOf, fileSet, nameOf, readWhole, type FileSet } from '../files/file-set.ts';
import type { ImageUse } from '../images/header.ts';
import { TextureLoader } from '../images/texture-loader.ts';
import type { Reading } from '../reading/reading.ts';
import { findSideFile, type SideFileKind } from '../files/side-files.ts';
import { decodeText } from '../reading/text.ts';
import { openZip } from '../files/zip.ts';
import type { NamedFile } from '../source/light.ts';
import { parseCrateLayer } from './crate-layer.ts';
import type { LayerContent } from './layer.ts';
import { parseTextLayer } from './text-layer.ts';

/** A file among the user's, or in a package that is. */
export interface Location {
  readonly path: string;
  readonly within?: { readonly files: FileSet; readonly location: Location };
}

export interface Layer extends LayerContent {
  readonly location: Location;
}

/** A layer's time is scaled, then offset. */
export interface Timing {
  readonly offset: number;
  readonly scale: number;
}

/** A layer with its sublayers, from the strongest. */
export interface LayerStack {
  readonly id: number;
  readonly layers: readonly { readonly layer: Layer; readonly timing: Timing }[];
}

export const SAME_TIME: Timing = { offset: 0, scale: 1 };
const MOST_NESTED_PACKAGES = 4;
const MOST_SUBLAYERS = 10_000;

export const chained = (outer: Timing, inner: Timing): Timing =>
  inner === SAME_TIME ? outer : { offset: outer.offset + outer.scale * inner.offset, scale: outer.scale * inner.scale };

export function timeCodesPerSecond({ root: { metadata } }: Layer): number {
  const rate = Number(metadata.get('timeCodesPerSecond') ?? metadata.get('framesPerSecond'));
  return rate > 0 ? rate : 24;
}

/** From the time codes of `inner` to those of `outer`, which refers to it. */
export function timingBetween(outer: Layer, inner: Layer, { offset, scale }: Timing): Timing {
  return { offset, scale: ((scale > 0 ? scale : 1) * timeCodesPerSecond(outer)) / timeCodesPerSecond(inner) };
}

const keyOf = ({ path, within }: Location): string => (within ? `${keyOf(within.location)}/${path}` : path);
const depthOf = ({ within }: Location): number => (within ? 1 + depthOf(within.location) : 0);
const isLayerName = (path: string): boolean => /^usd[acz]?$/.test(extensionOf(path));

function parseLayer(bytes: Uint8Array, reading: Reading): Promise<LayerContent> {
  if (startsWith(bytes, 'PXR-USDC')) return parseCrateLayer(bytes, reading);
  if (/^\s*#usda\s/.test(decodeText(bytes.subarray(0, 64)))) return parseTextLayer(bytes, reading);
  throw new InputError('this is not a USD file: it begins with neither #usda nor PXR-USDC');
}

export class Layers {
  readonly #reading: Reading;
  readonly #images: TextureLoader;
  readonly #layers = new Map<string, Promise<Layer>>();
  readonly #found = new Map<string, Promise<Layer | undefined>>();
  readonly #stacks = new Map<Layer, Promise<LayerStack>>();

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#images = new TextureLoader(reading);
  }

  entry(bytes: Uint8Array): Promise<Layer> {
    return kept(this.#layers, this.#reading.entry, () => this.#parse({ path: this.#reading.entry }, bytes));
  }

  /** Undefined, with a warning, for one that is missing. */
  referredTo(asset: string, referrer: Layer): Promise<Layer | undefined> {
    return kept(this.#found, `${keyOf(referrer.location)}\n${asset}`, async () => {
      const isLayer = isLayerName(asset.replace(/\]+$/, ''));
      const location = isLayer ? await this.#find(asset, 'usd', referrer.location) : undefined;
      if (location)
        return kept(this.#layers, keyOf(location), () =>
          naming(nameOf(location.path), async () => this.#parse(location, await this.#read(location))),
        );
      this.#reading.warn(
        isLayer
          ? `The layer ${this.#reading.missing(asset.split('[')[0])} is missing.`
          : `Left out ${nameOf(asset)}, which is not a USD file.`,
      );
      return undefined;
    });
  }

  stackOf(root: Layer): Promise<LayerStack> {
    const id = this.#stacks.size;
    const layers: LayerStack['layers'][number][] = [];
    const add = async (layer: Layer, timing: Timing, above: readonly Layer[]): Promise<void> => {
      if (above.includes(layer)) return this.#reading.warn(`${nameOf(layer.location.path)} is a sublayer of itself.`);
      if (layers.push({ layer, timing }) > MOST_SUBLAYERS)
        throw new InputError(`it has more than ${MOST_SUBLAYERS.toLocaleString('en')} sublayers`);
      for (const arc of layer.sublayers) {
        const sublayer = await this.referredTo(arc.asset, layer);
        if (sublayer) await add(sublayer, chained(timing, timingBetween(layer, sublayer, arc)), [...above, layer]);
      }
    };
    return kept(this.#stacks, root, () => add(root, SAME_TIME, []).then(() => ({ id, layers })));
  }

  async image(asset: string, referrer: Layer, use: ImageUse): Promise<Bitmap | undefined> {
    const image = await this.#images.found(asset, use, async (name) => {
      const location = await this.#find(name, 'image', referrer.location);
      return location && { path: keyOf(location), read: () => this.#read(location) };
    });
    // For the warning.
    return image === 'missing' ? this.#images.file(asset.replace(/.*\[|\]+$/g, ''), referrer.location.path) : image;
  }

  /** Undefined, with a warning, for one that is missing. */
  async file(asset: string, kind: SideFileKind, referrer: Layer): Promise<NamedFile | undefined> {
    const location = await this.#find(asset, kind, referrer.location);
    if (location) return { name: nameOf(location.path), bytes: await this.#read(location) };
    this.#reading.warn(`The ${kind} ${this.#reading.missing(asset)} is missing.`);
    return undefined;
  }

  /** `a.usdz[b.png]` is a file in a package. What a package lacks is looked for beside it. */
  async #find(asset: string, kind: SideFileKind, referrer: Location): Promise<Location | undefined> {
    const [, outer, inner] = /^(.*?\.usdz)\[(.*)\]$/i.exec(asset) ?? [];
    if (outer) {
      const location = await this.#find(outer, 'usd', referrer);
      return (
        location &&
        this.#find(inner, kind, {
          path: '',
          within: { location, files: fileSet(await openZip(await this.#read(location))) },
        })
      );
    }
    const { within } = referrer;
    const path = await (within
      ? findSideFile(within.files, referrer.path, asset, kind)
      : this.#reading.find(asset, kind, referrer.path));
    // A search by name can come back to the file that asks, which is never what `../other/model.usd` means.
    const isItself = path === referrer.path && nameOf(asset) !== asset.replace(/^\.\//, '');
    return path !== undefined && !isItself ? { path, within } : within && this.#find(asset, kind, within.location);
  }

  async #read({ path, within }: Location): Promise<Uint8Array> {
    const file = await within?.files.get(path);
    if (file) this.#reading.spend('bytes unpacked', file.size);
    return (await (file ? readWhole(file) : this.#reading.read(path))) ?? new Uint8Array();
  }

  /** A package stands for the first layer in it. */
  async #parse(location: Location, bytes: Uint8Array): Promise<Layer> {
    if (!startsWith(bytes, 'PK\x03\x04')) return { ...(await parseLayer(bytes, this.#reading)), location };
    if (depthOf(location) === MOST_NESTED_PACKAGES) throw new InputError('its packages are nested too deeply');
    const contents = await openZip(bytes);
    const path = [...contents.keys()].find((name) => isLayerName(name) && !nameOf(name).startsWith('._'));
    if (path === undefined) throw new InputError('the USDZ package holds no USD file');
    const inner = { path, within: { location, files: fileSet(contents) } };
    return kept(this.#layers, keyOf(inner), () =>
      naming(nameOf(path), async () => this.#parse(inner, await this.#read(inner))),
    );
  }
}
