// Parses an OBJ file's statements into flat lists.
import { quoted } from '../errors.ts';
import { checkLimit, LIMITS } from '../reading/limits.ts';
import { FloatList, IntegerList, PositionList } from '../meshing/lists.ts';
import { NONE } from '../meshing/mesher.ts';
import { BATCH, type Reading } from '../reading/reading.ts';
import { TextScanner } from '../reading/text-scanner.ts';
import { countTriangles } from './count-triangles.ts';

/** Faces that follow one another under the same name and material. */
export interface Run {
  readonly name: string;
  readonly material: string;
  readonly firstFace: number;
}

const SLASH = 0x2f;
/** Stands in the list of colours for a vertex that has none. */
export const NO_COLOR = -1;
const HARMLESS = new Set([
  'vp',
  'mg',
  'bevel',
  'c_interp',
  'd_interp',
  'lod',
  'shadow_obj',
  'trace_obj',
  'usemap',
  'maplib',
  'ctech',
  'stech',
  'vw',
]);
const FREE_FORM = new Set([
  'cstype',
  'deg',
  'bmat',
  'step',
  'curv',
  'curv2',
  'surf',
  'parm',
  'trim',
  'hole',
  'scrv',
  'sp',
  'end',
  'con',
]);
const MOST_UNKNOWN_WARNINGS = 3;

/** Takes a comment off a name. 3ds Max calls its materials "Material #25", so a # before a digit does not begin one. */
export const withoutComment = (name: string): string => name.replace(/(^|\s+)#(?!\d).*/, '');

/**
 * Which position, UV or normal each corner has. A face may name one that comes later, so the highest is checked at the
 * end.
 */
class References extends IntegerList {
  highest = NONE;
  highestLine = 0;
  readonly kind: string;

  constructor(kind: string) {
    super();
    this.kind = kind;
  }

  /** `written` counts from 1, or back from the `count` there are so far. */
  add(corner: number, written: number, count: number, scanner: TextScanner): void {
    const index = written < 0 ? count + written : written - 1;
    if (index < 0) {
      throw scanner.error(
        `a face uses ${this.kind} ${written}, but ${written === 0 ? 'they count from 1' : `only ${count} come before it`}`,
      );
    }
    if (index > this.highest) [this.highest, this.highestLine] = [index, scanner.line];
    this.padTo(corner, NONE);
    this.push(index);
  }
}

export class ObjStatements {
  readonly positions = new PositionList();
  /** sRGB triples, if any vertex has one. */
  readonly colors = new FloatList();
  readonly uvs = new FloatList();
  readonly normals = new FloatList();
  readonly corners = new References('vertex');
  readonly uvCorners = new References('texture coordinate');
  readonly normalCorners = new References('normal');
  readonly starts = new IntegerList();
  /** By face; 0 is flat. */
  readonly smoothingGroups = new IntegerList();
  readonly runs: Run[] = [{ name: '', material: '', firstFace: 0 }];
  readonly libraries = new Set<string>();
  readonly #scanner: TextScanner;
  readonly #reading: Reading;
  readonly #unknown = new Set<string>();
  #objectName = '';
  #smoothingGroup = 0;

  constructor(bytes: Uint8Array, reading: Reading) {
    this.#scanner = new TextScanner(bytes);
    this.#reading = reading;
  }

  async parse(): Promise<void> {
    const scanner = this.#scanner;
    // A triangle takes at least two bytes.
    if (scanner.remainder.length > 2 * LIMITS.triangles) checkLimit('triangles', countTriangles(scanner.remainder));
    let unfinished: string | undefined;
    for (let count = 1; scanner.nextLine(); count++) {
      const keyword = scanner.word();
      this.#statement(keyword);
      unfinished = !scanner.hasMore() && scanner.fraction === 1 ? keyword : undefined;
      if (count % BATCH === 0) await this.#reading.progress('Reading geometry', scanner.fraction);
    }
    scanner.checkCommas();
    this.starts.push(this.corners.length);
    if (unfinished !== undefined && !(unfinished === 'f' && this.#seemsWhole()))
      this.#reading.warn(`The file ends in the middle of line ${scanner.line}, so it may be cut short.`);
    if (this.colors.length > 0) this.colors.padTo(this.positions.length, NO_COLOR);
    this.#check(this.corners, this.positions.count);
    this.#check(this.uvCorners, this.uvs.length / 2);
    this.#check(this.normalCorners, this.normals.length / 3);
  }

  /**
   * Whole files often lack only their last line break. Then the last face is like the others, and no vertex is spare.
   */
  #seemsWhole(): boolean {
    const corners = this.corners.values;
    const [before = 0, start, end] = [-3, -2, -1].map((at) => this.starts.values.at(at) as number);
    const isLikeOthers = [this.uvCorners, this.normalCorners].every(({ length }) => length <= start || length === end);
    const digits = (corner: number): number => String(corners[corner] + 1).length;
    const used = new Uint8Array(this.positions.count);
    for (const vertex of corners) used[vertex] = 1;
    const losesDigits = digits(end - 1) < Math.min(digits(start), digits(end - 2)) && digits(start) > 2;
    return isLikeOthers && end - start >= Math.min(start - before, 4) && !losesDigits && !used.includes(0);
  }

  #check(references: References, count: number): void {
    const { kind, highest, highestLine } = references;
    if (highest >= 0 && count === 0 && references !== this.corners) {
      this.#reading.warn(`Faces refer to ${kind}s, but the file has none.`);
      references.length = 0;
    } else if (highest >= count)
      throw this.#scanner.error(`a face uses ${kind} ${highest + 1}, but there are only ${count}`, highestLine);
    if (references.length > 0) references.padTo(this.corners.length, NONE);
  }

  #statement(keyword: string): void {
    const scanner = this.#scanner;
    switch (keyword) {
      case 'v':
        return this.#vertex();
      case 'vt':
        this.uvs.push(scanner.number());
        return this.uvs.push(1 - (scanner.hasMore() ? scanner.number() : 0));
      case 'vn':
        for (let axis = 0; axis < 3; axis++) this.normals.push(scanner.number());
        return undefined;
      case 'f':
      case 'fo':
        return this.#face();
      case 'o':
        this.#objectName = withoutComment(scanner.rest());
        return this.#startRun({ name: this.#objectName });
      case 'g':
        return this.#startRun({
          name: withoutComment(scanner.rest()).replace(/^(default|\(null\))$/i, '') || this.#objectName,
        });
      case 'usemtl':
        return this.#startRun({ material: withoutComment(scanner.rest()) });
      case 'mtllib':
        return void this.libraries.add(withoutComment(scanner.rest()));
      case 's': {
        const group = scanner.word();
        this.#smoothingGroup = group === 'on' ? 1 : Number(group) | 0;
        return undefined;
      }
      default:
        return this.#skip(keyword);
    }
  }

  /** x y z, then perhaps a weight (which only curves use), or a colour with or without alpha. */
  #vertex(): void {
    const scanner = this.#scanner;
    this.positions.add(scanner.number(), scanner.number(), scanner.number());
    if (!scanner.hasMore()) return;
    const extras: number[] = [];
    while (scanner.hasMore()) extras.push(scanner.number());
    if (extras.length === 1) return;
    if (extras.length !== 3 && extras.length !== 4) {
      throw scanner.error(`a vertex has ${3 + extras.length} numbers; it should have x y z, and perhaps r g b`);
    }
    this.colors.padTo(this.positions.length - 3, NO_COLOR);
    for (let channel = 0; channel < 3; channel++) this.colors.push(extras[channel]);
  }

  #face(): void {
    const scanner = this.#scanner;
    const start = this.corners.length;
    while (scanner.hasMore()) {
      const position = scanner.integer();
      const uv = scanner.skip(SLASH) ? scanner.integer() : undefined;
      const normal = scanner.skip(SLASH) ? scanner.integer() : undefined;
      if (position === undefined || !scanner.isAtWordEnd) {
        throw scanner.error(
          `a face has ${quoted(scanner.word())} where whole numbers such as 1, 1/2 or 1/2/3 should be`,
        );
      }
      const corner = this.corners.length;
      this.corners.add(corner, position, this.positions.count, scanner);
      // Some exporters write 0 for a UV or a normal that is not there.
      if (uv) this.uvCorners.add(corner, uv, this.uvs.length / 2, scanner);
      if (normal) this.normalCorners.add(corner, normal, this.normals.length / 3, scanner);
    }
    if (this.corners.length - start < 3) {
      if (scanner.remainder.length === 0) throw scanner.error('the file is cut short in the middle of a face');
      this.#reading.warn('Faces with fewer than three corners were left out.');
    }
    this.starts.push(start);
    this.smoothingGroups.push(this.#smoothingGroup);
  }

  #startRun(change: Partial<Run>): void {
    const last = this.runs[this.runs.length - 1];
    if (last.firstFace === this.starts.length) this.runs.pop();
    this.runs.push({ ...last, ...change, firstFace: this.starts.length });
  }

  #skip(keyword: string): void {
    if (keyword === 'l' || keyword === 'p')
      this.#reading.warn('Points and lines were left out: only triangles can be rendered.');
    else if (FREE_FORM.has(keyword))
      this.#reading.warn('Free-form curves and surfaces were left out: export them as polygons.');
    // Skipping a vertex would shift every index after it.
    else if (/^(v[tn]?|f)[^a-z_]/.test(keyword))
      throw this.#scanner.error(`${quoted(keyword)} is not a statement; separate words with spaces`);
    else if (!HARMLESS.has(keyword) && !this.#unknown.has(keyword) && this.#unknown.size < MOST_UNKNOWN_WARNINGS) {
      this.#unknown.add(keyword);
      this.#reading.warn(`Line ${this.#scanner.line} was ignored: ${quoted(keyword)} is not an OBJ statement.`);
    }
    while (this.#scanner.hasMore()) this.#scanner.word();
  }
}
