// Collada in a ZIP archive: a ZAE, whose manifest names its document, or a KMZ, whose KML places one or more.
import { compose, IDENTITY, invert, multiply, translation, Z_UP_TO_Y_UP, type Affine } from '../../math/matrix.ts';
import { radians } from '../../math/scalar.ts';
import { vec3, ZERO } from '../../math/vector.ts';
import { InputError, naming } from '../errors.ts';
import { extensionOf, fileSet, nameOf, normalizePath, readWhole, type InputFile } from '../files/file-set.ts';
import type { Reading } from '../reading/reading.ts';
import { findSideFile, percentDecoded } from '../files/side-files.ts';
import type { Folder } from './library.ts';
import { rotation } from './transforms.ts';
import { numberIn, parseXml, type XmlElement } from './xml.ts';

export interface PlacedDocument {
  readonly path: string;
  /** In metres, with Y up. */
  readonly placement: Affine;
}

const EARTH_RADIUS = 6_378_137;

export function archiveFolder(contents: ReadonlyMap<string, InputFile>, reading: Reading): Folder {
  const files = fileSet(contents);
  return {
    find: (reference, kind, referrer) => findSideFile(files, referrer, reference, kind),
    read: async (path) => {
      const file = await files.get(path);
      return file && readWhole(file);
    },
    lack: (what, reference) =>
      reading.warn(`The ${what} ${nameOf(normalizePath(percentDecoded(reference)))} is not in the archive.`),
  };
}

/** KML's axes are east, north and up, and its angles run clockwise. Places count from that of the first model. */
function placementOf(model: XmlElement, first: XmlElement): Affine {
  const value = (group: string, name: string, fallback = 0, of = model): number =>
    numberIn(of.child(group, name), fallback);
  const [east, north, up] = ['longitude', 'latitude', 'altitude'].map(
    (name) => value('Location', name) - value('Location', name, 0, first),
  );
  const parallel = EARTH_RADIUS * Math.cos(radians(value('Location', 'latitude', 0, first)));
  return [
    Z_UP_TO_Y_UP,
    translation(vec3(parallel * radians(east), EARTH_RADIUS * radians(north), up)),
    rotation(IDENTITY.z, -value('Orientation', 'heading')),
    rotation(IDENTITY.x, -value('Orientation', 'tilt')),
    rotation(IDENTITY.y, -value('Orientation', 'roll')),
    compose(ZERO, ZERO, vec3(value('Scale', 'x', 1), value('Scale', 'y', 1), value('Scale', 'z', 1))),
    invert(Z_UP_TO_Y_UP),
  ].reduce(multiply);
}

/** Those that the archive's manifest or KML names; failing that, the least buried. */
export async function documentsIn(
  contents: ReadonlyMap<string, InputFile>,
  folder: Folder,
  reading: Reading,
): Promise<PlacedDocument[]> {
  const paths = [...contents.keys()]
    .filter((path) => !nameOf(path).startsWith('._'))
    .sort((a, b) => a.split('/').length - b.split('/').length);
  const index = paths.find((path) => path.toLowerCase() === 'manifest.xml' || extensionOf(path) === 'kml');
  const found: PlacedDocument[] = [];
  if (index !== undefined) {
    const root = await naming(nameOf(index), async () =>
      parseXml((await folder.read(index)) ?? new Uint8Array(), index, reading),
    );
    const entries = root.family().filter(({ name }) => name === 'Model' || name === 'dae_root');
    for (const entry of entries) {
      const [reference] = (entry.find('href') ?? entry).text.trim().split('#');
      const path = await folder.find(reference, 'collada', index);
      if (path === undefined) folder.lack('document', reference);
      else found.push({ path, placement: placementOf(entry, entries[0]) });
    }
  }
  if (found.length > 0) return found;
  const path = paths.find((each) => extensionOf(each) === 'dae');
  if (path === undefined)
    throw new InputError('the archive holds no 3D model: there is no Collada document (.dae) in it');
  return [{ path, placement: IDENTITY }];
}
