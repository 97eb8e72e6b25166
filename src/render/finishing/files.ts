// The backplate and the LUT, decoded. They are no part of the packed scene, so changing one restarts nothing.
import type { Lut } from '../../formats/images/cube-lut.ts';
import type { Photo } from '../../formats/images/photo.ts';
import type { SceneDocument } from '../../scene/document.ts';
import type { ImageFile } from '../../scene/materials/scene-material.ts';

export interface FinishingFiles {
  readonly photo?: Photo;
  readonly lut?: Lut;
}

export type FinishingKind = keyof FinishingFiles;
/** Rejects with an InputError that names the file. */
export type DecodeFinishing = (kind: FinishingKind, file: ImageFile) => Promise<Photo | Lut>;

/** Keeps the latest of each kind. */
export class FinishingCache {
  private readonly decode: DecodeFinishing;
  private readonly latest = new Map<FinishingKind, { readonly hash: string; readonly decoded: Promise<Photo | Lut> }>();

  constructor(decode: DecodeFinishing) {
    this.decode = decode;
  }

  async filesOf({ background, display }: Pick<SceneDocument, 'background' | 'display'>): Promise<FinishingFiles> {
    return {
      photo: (await this.load('photo', background.kind === 'photo' ? background.photo : undefined)) as
        | Photo
        | undefined,
      lut: (await this.load('lut', display.lut)) as Lut | undefined,
    };
  }

  private load(kind: FinishingKind, file: ImageFile | undefined): Promise<Photo | Lut> | undefined {
    if (!file) return undefined;
    if (this.latest.get(kind)?.hash !== file.hash)
      this.latest.set(kind, { hash: file.hash, decoded: this.decode(kind, file) });
    return this.latest.get(kind)?.decoded;
  }
}
