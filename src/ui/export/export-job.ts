// An export of pictures, as plain data. Each picture has a whole document of its own, so nothing that happens to the
// open scene reaches it, and one job can hold several views, looks or files.
import { PANORAMA_ASPECT } from '../../camera/viewport.ts';
import { fileNameFor } from '../../formats/files/file-names.ts';
import type { Size } from '../../math/size.ts';
import type { ExportRequest, PictureFormat } from '../../render/live/types.ts';
import type { SceneDocument } from '../../scene/document.ts';
import { sparingLight } from '../../scene/editing/sparing-light.ts';
import { type PassChoice } from '../../scene/passes.ts';
import { fileStems, goToView } from '../../scene/views/views.ts';
import { wearColorway } from '../../scene/editing/colorways.ts';

export const FILE_TYPES: Readonly<Record<PictureFormat, { extension: string; mediaType: string }>> = {
  png: { extension: '.png', mediaType: 'image/png' },
  jpeg: { extension: '.jpg', mediaType: 'image/jpeg' },
  webp: { extension: '.webp', mediaType: 'image/webp' },
  exr: { extension: '.exr', mediaType: 'image/x-exr' },
};

export interface ExportJob {
  readonly title: string;
  readonly pictures: readonly (ExportRequest & { readonly fileName: string })[];
  /** Whether the pictures are handed over in a ZIP archive. Otherwise there is just one. */
  readonly zipped: boolean;
}

/** What the export dialog sets in the place of the scene's own. */
export interface Overrides extends PassChoice {
  readonly samples: number;
  readonly denoise: boolean;
  readonly transparent: boolean;
}

export type PictureChoices = Size & Overrides & { readonly format: PictureFormat };

/** A solid floor would fill the picture, so cutting the objects out keeps only their shadows on it. */
export function overridden(document: SceneDocument, overrides: Overrides): SceneDocument {
  const { samples, denoise, transparent, pass, passes } = overrides;
  const { background, floor, display, sampling } = document;
  const isClear = background.kind === 'transparent';
  return sparingLight({
    ...document,
    output: { ...document.output, pass, passes },
    background: { ...background, kind: transparent ? 'transparent' : isClear ? 'color' : background.kind },
    floor: transparent && floor.kind === 'solid' ? { ...floor, kind: 'shadow' } : floor,
    display: { ...display, denoise },
    sampling: { ...sampling, samples },
  });
}

/** A 360° picture is twice as wide as it is high, whatever was asked for. */
export const sizeFrom = ({ camera }: SceneDocument, { width, height }: Size): Size => ({
  width,
  height: camera.projection === 'panorama' ? Math.ceil(width / PANORAMA_ASPECT) : height,
});

export interface Subject {
  /** Its file is named after this. */
  readonly name: string;
  readonly document: SceneDocument;
}

/** One picture of each subject, all alike in size and quality. */
export function jobOf(
  title: string,
  subjects: readonly Subject[],
  choices: PictureChoices,
  zipped: boolean,
): ExportJob {
  const stems = fileStems(subjects, (name) => fileNameFor(name, ''));
  const pictures = subjects.map(({ document }, index) => ({
    ...sizeFrom(document, choices),
    document: overridden(document, choices),
    format: choices.format,
    fileName: stems[index] + FILE_TYPES[choices.format].extension,
  }));
  return { title, pictures, zipped };
}

export const viewsOf = (document: SceneDocument): Subject[] =>
  (document.views ?? []).map((view) => ({ name: view.name, document: goToView(view)(document) }));

/** With both, each colourway in each view, as "Red - Front". */
export function subjectsOf(document: SceneDocument, allViews: boolean, allColorways: boolean): Subject[] {
  if (!allColorways) return allViews ? viewsOf(document) : [{ name: document.name, document }];
  return (document.colorways ?? []).flatMap((colorway) => {
    const [{ name }, worn] = [colorway, wearColorway(colorway)(document)];
    return allViews
      ? viewsOf(worn).map((view) => ({ ...view, name: `${name} - ${view.name}` }))
      : { name, document: worn };
  });
}

export const fileNameOf = ({ title, pictures, zipped }: ExportJob): string =>
  zipped ? fileNameFor(title, '.zip') : pictures[0].fileName;

/** The one export that versions 1 and 2 kept. */
export interface OldExport {
  readonly document: SceneDocument;
  readonly request: Partial<Overrides> &
    Pick<PictureChoices, 'format' | 'width' | 'height'> &
    Partial<Pick<SceneDocument, 'camera'>>;
}

export function jobOfOldExport({ document, request: { camera = document.camera, ...request } }: OldExport): ExportJob {
  const { name, sampling, display, background } = document;
  const { samples = sampling.samples, denoise = display.denoise } = request;
  const transparent = (request.transparent ?? background.kind === 'transparent') && request.format !== 'jpeg';
  return jobOf(
    name,
    [{ name, document: { ...document, camera } }],
    { ...request, samples, denoise, transparent },
    false,
  );
}
