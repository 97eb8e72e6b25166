// IFC 2x3, 4 and 4.3: a building's elements, named by storey, class and name. web-ifc meshes them and cuts their openings.
import { kept } from '../../math/kept.ts';
import { fromColumnMajor } from '../../math/matrix.ts';
import { saturate } from '../../math/scalar.ts';
import { linearOf } from '../../math/srgb.ts';
import { mix, ONE, vec3 } from '../../math/vector.ts';
import type { Material } from '../../scene/material.ts';
import type { Mesh } from '../../scene/model.ts';
import { TOP } from '../../scene/paths.ts';
import { InputError } from '../errors.ts';
import { extensionOf, nameOf, readWhole } from '../files/file-set.ts';
import { openZip } from '../files/zip.ts';
import { plainMaterial } from '../meshing/plain-materials.ts';
import { startsWith } from '../reading/bytes.ts';
import { checkLimit } from '../reading/limits.ts';
import type { Reading } from '../reading/reading.ts';
import { decodeNarrow, narrowed } from '../reading/text.ts';
import { METRES_Y_UP, SourceScene, type ModelReader } from '../source/scene.ts';
import { Entities } from './entities.ts';
import { locationOf } from './site.ts';
import { ifcReader } from './web-ifc.ts';

/** Products that only help to design, and representations that are not the thing itself. */
const HELPERS =
  /^Ifc(Space|SpatialZone|ExternalSpatial|Opening|Voiding|Virtual|Annotation|Grid|Alignment|Referent|DistributionPort|Structural)(?!Heater)/;
const OUTLINES = /^(Axis|Box|Clearance|FootPrint|Annotation|Profile|CoG|Lighting|LightSource)$/i;
/** Other forms of a product's shape, which would lie over its body. */
const STAND_INS = /^(Body-Fallback|Surface|Reference)$/i;
const SPATIAL =
  /^Ifc(Project|Site|Building|BuildingStorey|Facility|Bridge|Road|Railway|MarineFacility|\w*(Facility|Bridge|Road|Railway|Marine)Part\w*)$/;
const CIRCLE_SIDES = { coarse: 12, normal: 24, fine: 72 };
const [TRIANGLES, DEEPEST] = [0, 64];

/** sRGB, and opacity. */
type Color = readonly number[];

const keyOf = (color: Color): string =>
  color
    .slice(0, 3)
    .map((value) => value.toFixed(3))
    .join();

/** A pane is a thin solid, so light passes its colour twice. */
function materialOf(name: string, [r, g, b, opacity]: Color): Material {
  const color = vec3(linearOf(saturate(r)), linearOf(saturate(g)), linearOf(saturate(b)));
  if (!(opacity < 0.95)) return { ...plainMaterial(name, color), roughness: 0.7 };
  const transmission = saturate(2 * (1 - opacity));
  return { ...plainMaterial(name, mix(ONE, color, 1 - transmission * (1 - opacity / 2))), roughness: 0, transmission };
}

class Building {
  readonly scene: SourceScene;
  readonly #entities: Entities;
  readonly #reading: Reading;
  /** What each product is a part of, or else what contains it. */
  readonly #owners = new Map<number, number>();
  readonly #styleNames = new Map<string, string>();
  readonly #nodes = new Map<number | string, number>();
  readonly #materials = new Map<string, Material>();
  readonly #geometries = new Map<number, { triangles: Mesh }>();

  constructor(entities: Entities, reading: Reading) {
    this.#entities = entities;
    this.#reading = reading;
    this.scene = new SourceScene(reading, {
      ...METRES_Y_UP,
      isMeshed: true,
      isBuilding: true,
      location: locationOf(entities),
    });
    for (const [type, owner, members] of [
      ['IfcRelContainedInSpatialStructure', 5, 4],
      ['IfcRelAggregates', 4, 5],
    ] as const) {
      for (const relation of entities.all(type)) {
        const [whole] = entities.numbers(relation, owner);
        for (const member of entities.numbers(relation, members)) this.#owners.set(member, whole);
      }
    }
    for (const style of entities.all('IfcSurfaceStyle')) {
      for (const shading of entities.numbers(style, 2)) {
        const [color] = entities.numbers(shading, 0);
        kept(this.#styleNames, keyOf([1, 2, 3].flatMap((place) => entities.numbers(color, place))), () =>
          entities.text(style, 0),
        );
      }
    }
  }

  /** Whether it has any triangles. */
  add(product: number): boolean {
    const { api, model } = this.#entities;
    const type = this.#entities.typeOf(product);
    const { geometries } = api.GetFlatMesh(model, product);
    let isDrawn = false;
    for (let i = 0; i < geometries.size(); i++) {
      const { geomType, geometryExpressID: id, flatTransformation, hasColor, color } = geometries.get(i);
      const geometry = geomType === TRIANGLES ? kept(this.#geometries, id, () => this.#geometry(id)) : undefined;
      if (!geometry?.triangles.indices.length) continue;
      const material = hasColor ? this.#material([color.x, color.y, color.z, color.w]) : this.#unstyled(type);
      const mesh = this.scene.addMesh({ name: type, geometry, material });
      this.scene.place(mesh, this.#nodeOf(product), { placement: fromColumnMajor(flatTransformation) });
      isDrawn = true;
    }
    return isDrawn;
  }

  #geometry(id: number): { triangles: Mesh } {
    const { api, model } = this.#entities;
    const geometry = api.GetGeometry(model, id);
    this.#reading.spend('triangles', geometry.GetIndexDataSize() / 3);
    const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
    const indices = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
    geometry.delete();
    // Each position is followed by its face's normal, which flat shading gives too and smoothing could not change.
    const positions = new Float32Array(vertices.length / 2).map((_, i) => vertices[2 * i - (i % 3)]);
    return { triangles: { positions, indices } };
  }

  #material(color: Color): Material {
    return kept(this.#materials, color.join(), () =>
      materialOf(this.#styleNames.get(keyOf(color)) || 'Surface', color),
    );
  }

  #unstyled(type: string): Material {
    const name = type.startsWith('IfcWindow') ? 'Glass' : type;
    return kept(this.#materials, name, () => materialOf(name, [0.85, 0.85, 0.85, name === 'Glass' ? 0.1 : 1]));
  }

  /** A storey stands at the top, and an element under its class. Rooms take no step. */
  #nodeOf(product: number | undefined, depth = 0): number {
    if (product === undefined || depth > DEEPEST) return TOP;
    return kept(this.#nodes, product, () => {
      const [type, name] = [this.#entities.typeOf(product), this.#entities.text(product, 2)];
      if (SPATIAL.test(type)) return this.scene.addNode(name || type);
      const owner = this.#nodeOf(this.#owners.get(product), depth + 1);
      if (HELPERS.test(type)) return owner;
      return this.scene.addNode(
        name || type,
        kept(this.#nodes, `${owner} ${type}`, () => this.scene.addNode(type, owner)),
      );
    });
  }
}

async function unzipped(bytes: Uint8Array): Promise<Uint8Array> {
  const found = [...(await openZip(bytes))].find(
    ([path]) => extensionOf(path) === 'ifc' && !nameOf(path).startsWith('._'),
  );
  if (!found) throw new InputError('the archive holds no .ifc file; ifcXML cannot be read');
  return readWhole(found[1]);
}

/** The products that have a body, once their other representations have been taken away. */
function drawnProducts(entities: Entities): number[] {
  const { api, model } = entities;
  const purposeOf = (representation: number): string => entities.text(representation, 1);
  const products = api.GetLineIDsWithType(model, api.GetTypeCodeFromName('IFCPRODUCT'), true);
  return Array.from({ length: products.size() }, (_, i) => products.get(i))
    .sort((a, b) => a - b)
    .filter((product) => {
      const [shape] = entities.numbers(product, 6);
      const representations = entities.numbers(shape, 2);
      const hasBody = representations.some((each) => /^Body$/i.test(purposeOf(each)));
      const isBody = (each: number): boolean =>
        !OUTLINES.test(purposeOf(each)) && !(hasBody && STAND_INS.test(purposeOf(each)));
      const bodies = representations.map(isBody);
      if (bodies.includes(true) && bodies.includes(false)) entities.keepOnly(shape, 2, isBody);
      return bodies.includes(true) && !HELPERS.test(entities.typeOf(product));
    });
}

export const readIfc: ModelReader = async (file, reading) => {
  const bytes = narrowed(startsWith(file, 'PK') ? await unzipped(file) : file);
  checkLimit('bytes of STEP or USD text', bytes.length);
  const [head, tail] = [bytes.subarray(0, 16_384), bytes.subarray(-4096)].map(decodeNarrow);
  const schema = /FILE_SCHEMA[\s(']*(\w*)/i.exec(head)?.[1];
  if (schema === undefined) throw new InputError('this is not an IFC file: its header names no schema');
  if (!/^IFC(2X3|4)/i.test(schema)) throw new InputError(`it is ${schema}, and only IFC 2x3, 4 and 4.3 can be read`);
  if (!/END-ISO-10303-21/i.test(tail))
    throw new InputError('the IFC file is cut short: it stops before END-ISO-10303-21');

  await reading.progress('Loading the IFC reader', 0);
  return ifcReader().use(async (api) => {
    const model = api.OpenModel(bytes, { CIRCLE_SEGMENTS: CIRCLE_SIDES[reading.detail] });
    if (model < 0) throw new InputError('the IFC file is damaged');
    const entities = new Entities(api, model);
    const [building, products] = [new Building(entities, reading), drawnProducts(entities)];
    let failed = 0;
    for (const [i, product] of products.entries()) {
      await reading.progress('Meshing elements', i / products.length);
      if (!building.add(product)) failed++;
    }
    if (failed > 0)
      reading.warn(
        `Left out ${failed === 1 ? 'one element' : `${failed} elements`} with no surface that could be meshed.`,
      );
    if (entities.all('IfcSurfaceStyleWithTextures').length > 0) reading.warn("Left out the IFC file's textures.");
    const lights = ['Positional', 'Spot', 'Directional', 'Goniometric'].map((kind) => `IfcLightSource${kind}`);
    if (entities.all(...lights).length > 0) reading.warn("Left out the IFC file's light sources.");
    return building.scene;
  });
};
