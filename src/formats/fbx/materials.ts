// The material of each group of an FBX model's faces.
import { ZERO } from '../../math/vector.ts';
import { withMaps, type SourceMaterial } from '../source/material.ts';
import type { Reading } from '../reading/reading.ts';
import type { Shading } from '../source/physical.ts';
import type { FaceGroup } from './geometry.ts';
import { FbxObject, type FbxDocument, type Link } from './objects.ts';
import { phongShading, type MapLoader } from './phong.ts';
import { physicalShading } from './physical.ts';
import { Textures } from './textures.ts';

/** For faces that have a texture and no material. */
const BARE = new FbxObject({ name: 'Material', values: [], children: [] });

export class Materials {
  readonly #creator: string;
  readonly #reading: Reading;
  readonly #textures: Textures;
  readonly #known = new Map<FbxObject, { faceTextures: readonly Link[]; read: SourceMaterial }[]>();

  constructor(document: FbxDocument, reading: Reading) {
    this.#reading = reading;
    this.#creator = document.creator;
    this.#textures = new Textures(document, reading);
  }

  async of(model: FbxObject, group: FaceGroup): Promise<SourceMaterial | undefined> {
    const [materials, textures] = [model.linked('Material'), model.linked('Texture')];
    const faceTextures = group.textures.flatMap(([property, index]) =>
      index in textures ? [{ object: textures[index], property }] : [],
    );
    const material = materials[group.material] ?? materials.at(0) ?? BARE;
    if (material === BARE && faceTextures.length === 0) return undefined;

    const known = this.#known.get(material) ?? [];
    const isSame = (links: readonly Link[]): boolean =>
      links.length === faceTextures.length && links.every(({ object }, i) => object === faceTextures[i].object);
    const same = known.find((each) => isSame(each.faceTextures));
    if (same) return same.read;
    const read = await this.#read(material, faceTextures);
    this.#known.set(material, [...known, { faceTextures, read }]);
    return read;
  }

  async #read(material: FbxObject, faceTextures: readonly Link[]): Promise<SourceMaterial> {
    const links = [...material.sources, ...faceTextures].filter(({ object }) => object.kind.endsWith('Texture'));
    const load: MapLoader = async (...properties) => {
      const link = properties.map((name) => links.find(({ property }) => property === name)).find(Boolean);
      if (link?.property === 'TransparencyFactor') return this.#textures.opacityMap(link.object);
      return (
        link &&
        this.#textures.map(
          link.object,
          /normal|bump|rough|gloss|metal|shininess|coat|transmission|transparency_map/i.test(link.property ?? '')
            ? 'data'
            : 'color',
        )
      );
    };
    const phong = (): Promise<Shading> => phongShading(material, this.#creator, load);
    const { factors, maps } = (await physicalShading(material, load, phong, this.#reading)) ?? (await phong());
    // Without its map, a glow that was meant for a few lamps would cover the whole surface.
    const lacksGlow = !maps.emissive && links.some(({ property }) => /emi[st]/i.test(property ?? ''));
    const relief = links.find(({ property }) => /^Displacement|\|displacement_map$/.test(property ?? ''));
    const heights =
      relief && !this.#reading.repeats('no displacement')
        ? await this.#textures.map(relief.object, 'height')
        : undefined;
    const displacement = heights && { ...heights, scale: [material.number('DisplacementFactor', 1)] };
    return withMaps(
      material.name || links.at(0)?.object.name || 'Material',
      { ...factors, ...(lacksGlow && { emissive: ZERO }), ...(maps.opacity && { alpha: 1 }) },
      { ...maps, displacement },
    );
  }
}
