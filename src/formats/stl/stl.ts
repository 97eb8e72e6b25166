// STL, binary (with either of its colour conventions) and ASCII. Stored normals are ignored: the corners' order gives
// them.
import { linearOf } from '../../math/srgb.ts';
import { vec3 } from '../../math/vector.ts';
import type { Mesh } from '../../scene/model.ts';
import { ascii, viewOf } from '../reading/bytes.ts';
import { HEAD_LENGTH, isWholeBinaryStl } from '../opening/detect.ts';
import { InputError, quoted } from '../errors.ts';
import { stemOf } from '../files/file-set.ts';
import { MOST_SEPARATE_PARTS } from '../reading/limits.ts';
import { PositionList } from '../meshing/lists.ts';
import { paintedMaterial, plainMaterial } from '../meshing/plain-materials.ts';
import { BATCH, type Reading } from '../reading/reading.ts';
import { TextScanner } from '../reading/text-scanner.ts';
import { decodeText } from '../reading/text.ts';
import { ORIGIN } from '../source/rig.ts';
import { SourceScene } from '../source/scene.ts';

const HEADER = 84;
const FACET = 50;
const [FACET_CORNERS, FACET_COLOR] = [12, 48];
const COLOR_FLAG = 0x8000;
const LINEAR_OF_5_BITS = Array.from({ length: 32 }, (_, level) => linearOf(level / 31));

/** Corners are not welded: that would cost more time than the memory it saves is worth. */
function soup(positions: Float32Array): Mesh {
  const indices = new Uint32Array(positions.length / 3);
  for (let i = 0; i < indices.length; i++) indices[i] = i;
  return { positions, indices };
}

function facetCount(bytes: Uint8Array, reading: Reading): number {
  if (bytes.length < HEADER) {
    throw new InputError('this is neither an ASCII STL, which begins with "solid", nor long enough for a binary one');
  }
  const [declared, room] = [viewOf(bytes).getUint32(80, true), (bytes.length - HEADER) / FACET];
  if (declared > room) {
    throw new InputError(
      `the file is cut short, or is not an STL: it declares ${declared} triangles and has room for ${Math.floor(room)}`,
    );
  }
  // An exporter that writes to a stream cannot go back to fill in the count.
  if (declared === 0 && Number.isInteger(room)) return room;
  if (room >= declared + 1) {
    reading.warn(
      `The file has ${bytes.length - HEADER - FACET * declared} bytes after its last triangle, which were ignored.`,
    );
  }
  return declared;
}

/**
 * Magics names a colour in the header, and clears a facet's flag to give it its own. VisCAM sets the flag, and has blue
 * first.
 */
function colorReader(bytes: Uint8Array): {
  overall: number[] | undefined;
  ofFacet: (facet: number) => number[] | undefined;
} {
  const at = ascii(bytes, 0, 76).indexOf('COLOR=');
  const overall = at < 0 ? undefined : Array.from(bytes.subarray(at + 6, at + 9), (byte) => linearOf(byte / 255));
  const view = viewOf(bytes);
  const ofFacet = (facet: number): number[] | undefined => {
    const bits = view.getUint16(HEADER + FACET * facet + FACET_COLOR, true);
    if (overall ? bits === 0 || bits >= COLOR_FLAG : bits < COLOR_FLAG) return undefined;
    return (overall ? [0, 5, 10] : [10, 5, 0]).map((shift) => LINEAR_OF_5_BITS[(bits >> shift) & 31]);
  };
  return { overall, ofFacet };
}

function colored(mesh: Mesh, bytes: Uint8Array, reading: Reading): SourceScene {
  const { overall, ofFacet } = colorReader(bytes);
  const count = mesh.indices.length / 3;
  const view = viewOf(bytes);
  const bitsOf = (facet: number): number => view.getUint16(HEADER + FACET * facet + FACET_COLOR, true);
  let isUniform = true;
  for (let facet = 1; facet < count && isUniform; facet++)
    isUniform = bitsOf(facet) === bitsOf(0) || !(ofFacet(facet) ?? ofFacet(0));

  const base = (isUniform && count > 0 ? ofFacet(0) : undefined) ?? overall;
  const plain = plainMaterial('Default', base && vec3(base[0], base[1], base[2]));
  const colors = isUniform ? undefined : new Float32Array(12 * count).fill(1);
  for (let facet = 0; colors && facet < count; facet++) {
    const color = ofFacet(facet) ?? Object.values(plain.baseColor);
    for (let corner = 0; corner < 3; corner++) colors.set(color, 12 * facet + 4 * corner);
  }
  const scene = new SourceScene(reading, { upAxis: 'z' });
  const geometry = { triangles: { ...mesh, colors } };
  const material = colors ? paintedMaterial() : plain;
  scene.place(scene.addMesh({ name: stemOf(reading.entry), geometry, material }), scene.addNode(''), ORIGIN);
  return scene;
}

async function readBinary(bytes: Uint8Array, reading: Reading): Promise<SourceScene> {
  const count = facetCount(bytes, reading);
  reading.spend('triangles', count);
  const view = viewOf(bytes);
  const positions = new Float32Array(9 * count);
  const copy = (first: number, end: number): void => {
    for (let facet = first; facet < end; facet++) {
      for (let k = 0; k < 9; k++)
        positions[9 * facet + k] = view.getFloat32(HEADER + FACET * facet + FACET_CORNERS + 4 * k, true);
    }
  };
  for (let first = 0; first < count; first += BATCH) {
    await reading.progress('Reading geometry', first / count);
    copy(first, Math.min(first + BATCH, count));
  }
  return colored(soup(positions), bytes, reading);
}

/** Reads from after "facet" up to and with "endfacet". A loop of more than three corners becomes a fan. */
function readFacet(scanner: TextScanner, positions: PositionList): void {
  const line = scanner.line;
  const corners: [number, number, number][] = [];
  for (let word = ''; word !== 'endfacet';) {
    if (!scanner.hasMore() && !scanner.nextLine())
      throw scanner.error('the file is cut short in the middle of a facet');
    word = scanner.word();
    if (word === 'end') word += scanner.word();
    if (word === 'vertex') corners.push([scanner.number(), scanner.number(), scanner.number()]);
    else if (word === 'normal' || word === 'color') for (let i = 0; i < 3; i++) scanner.word();
    else if (!['outer', 'loop', 'outerloop', 'endloop', 'endfacet'].includes(word))
      throw scanner.error(`${quoted(word)} does not belong in a facet`);
  }
  if (corners.length < 3) throw scanner.error(`the facet has ${corners.length} vertices, and needs 3`, line);
  for (let i = 2; i < corners.length; i++) for (const corner of [0, i - 1, i]) positions.add(...corners[corner]);
}

async function readAscii(bytes: Uint8Array, reading: Reading): Promise<SourceScene> {
  const scanner = new TextScanner(bytes);
  const positions = new PositionList();
  const solids = [{ name: '', start: 0 }];
  let isOpen = false;
  for (let facets = 0; scanner.hasMore() || scanner.nextLine();) {
    const word = scanner.word();
    if (word === 'facet') {
      readFacet(scanner, positions);
      if (++facets % BATCH === 0) await reading.progress('Reading geometry', scanner.fraction);
    } else if (word === 'solid') solids.push({ name: scanner.rest(), start: positions.length });
    else if (/^(end|color$|;|\/\/)/.test(word)) scanner.rest();
    else throw scanner.error(`found ${quoted(word)} where "facet" or "endsolid" should be`);
    if (word === 'facet' || word.startsWith('end')) isOpen = word === 'facet';
  }
  scanner.checkCommas();
  if (isOpen) reading.warn('The file does not end with "endsolid", so it may be cut short.');
  reading.spend('triangles', positions.count / 3);

  const separate = solids.length <= MOST_SEPARATE_PARTS ? solids : solids.slice(0, 1);
  const [scene, material] = [new SourceScene(reading, { upAxis: 'z' }), plainMaterial()];
  separate.forEach(({ name, start }, i) => {
    const triangles = soup(positions.values.slice(start, separate.at(i + 1)?.start));
    const mesh = scene.addMesh({ name: name || stemOf(reading.entry), geometry: { triangles }, material });
    if (triangles.indices.length > 0) scene.place(mesh, scene.addNode(name), { placement: positions.placement });
  });
  return scene;
}

/** Many binary files begin with "solid" too, but no binary file goes on without zero bytes. */
function isAscii(bytes: Uint8Array): boolean {
  if (isWholeBinaryStl(bytes, bytes.length)) return false;
  const head = decodeText(bytes.subarray(0, HEAD_LENGTH));
  return /^\s*(solid|facet)/im.test(head) && !head.slice(0, HEADER + FACET).includes('\0');
}

export function readStl(bytes: Uint8Array, reading: Reading): Promise<SourceScene> {
  return isAscii(bytes) ? readAscii(bytes, reading) : readBinary(bytes, reading);
}
