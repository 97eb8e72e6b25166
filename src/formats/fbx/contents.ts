// Hangs an FBX file's meshes, cameras and lights on the nodes of its models.
import { multiply, type Affine } from '../../math/matrix.ts';
import type { Assembly } from '../assembly/assembly.ts';
import type { Dependent } from '../assembly/clips.ts';
import type { Deformation } from '../assembly/deformation.ts';
import type { Lamp } from '../assembly/lamp.ts';
import { naming, quoted } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { blendChannelsOf, skinOf, type BlendChannel } from './deformers.ts';
import { readGeometry, type Geometry } from './geometry.ts';
import { isShown } from './hierarchy.ts';
import { Materials } from './materials.ts';
import { objectsOf, type FbxDocument, type FbxObject } from './objects.ts';
import { AREA_LIGHT, CAMERA_AXES, lampOf, lensOf, LIGHT_AXES } from './optics.ts';
import { childOf, textIn } from './records.ts';
import {
  aimedAt,
  AT_REST,
  geometricTransform,
  localTransform,
  rootTransform,
  type Branch,
  type Moment,
} from './transforms.ts';

/** MotionBuilder's views, which old exporters add to every file. */
const VIEWPORT_CAMERA = /^Producer (Perspective|Top|Bottom|Front|Back|Right|Left)$/;

export class Contents {
  readonly #document: FbxDocument;
  readonly #assembly: Assembly;
  readonly #reading: Reading;
  readonly #materials: Materials;
  readonly #root: Affine;
  readonly #branches: Map<FbxObject, Branch>;
  readonly #nodes = new Map<FbxObject, number>();
  readonly #dependents: Dependent<Moment>[] = [];
  readonly #geometries = new Map<FbxObject, Geometry & { channels: BlendChannel[] }>();
  readonly #blends = new Map<Deformation, readonly BlendChannel[]>();
  /** Before 7.0, a model holds its own mesh, and an instance has only the name of that. */
  readonly #meshesByName: Map<string, FbxObject>;
  /** A file that hides all its meshes was not meant to be empty. */
  readonly #showsAll: boolean;

  constructor(document: FbxDocument, branches: readonly Branch[], assembly: Assembly, reading: Reading) {
    this.#document = document;
    this.#assembly = assembly;
    this.#reading = reading;
    this.#materials = new Materials(document, reading);
    this.#root = rootTransform(document.settings);
    this.#branches = new Map(branches.map((branch) => [branch.model, branch]));
    const holders = objectsOf(document, 'Model').filter(
      ({ record }) => childOf(record, 'Vertices') && childOf(record, 'NodeAttributeName'),
    );
    this.#meshesByName = new Map(holders.map((model) => [textIn(model.record, 'NodeAttributeName'), model]));
    this.#showsAll = !branches.some((branch) => this.#meshOf(branch.model) && isShown(branch, AT_REST));

    const top = assembly.addNode({ matrix: this.#root });
    for (const branch of branches) {
      const parent = branch.parent && this.#nodes.get(branch.parent.model);
      this.#nodes.set(
        branch.model,
        this.#addNode(parent ?? top, (moment) => localTransform(branch, moment)),
      );
    }
  }

  get dependents(): Dependent<Moment>[] {
    const weights = [...this.#blends].flatMap(([deformation, channels]) => {
      let next = 0;
      return channels.map(({ shapes, weightsAt }): Dependent<Moment> => {
        const first = (next += shapes.length) - shapes.length;
        const deformers = this.#assembly.deformersOf(deformation);
        return {
          targets: deformers.map((index) => ({ target: { kind: 'deformer', index, property: 'weights' }, first })),
          numbers: weightsAt,
        };
      });
    });
    return [...this.#dependents, ...weights];
  }

  /** `fraction` is how far along the models this one is. */
  async add(branch: Branch, fraction: number): Promise<void> {
    const { model } = branch;
    const mesh = this.#meshOf(model);
    // Before 7.0, a model has the properties of its camera or light as its own.
    const attribute = model.linked('NodeAttribute').at(0) ?? model;
    if (mesh) await naming(`mesh ${quoted(model.name)}`, () => this.#addMesh(branch, mesh, fraction));
    else if (attribute.subtype === 'Camera' && !VIEWPORT_CAMERA.test(model.name)) this.#addCamera(branch, attribute);
    else if (attribute.subtype === 'Light') this.#addLight(branch, attribute);
    else if (
      [model, ...model.linked('Geometry')].some(({ subtype }) =>
        /^(Nurb|NurbsSurface|TrimNurbsSurface|Patch)$/.test(subtype),
      )
    ) {
      this.#reading.warn('NURBS surfaces were left out; convert them to polygons before exporting.');
    } else if (/^(Line|NurbsCurve)$/.test(model.subtype))
      this.#reading.warn('Lines and curves were left out: only triangles can be rendered.');
  }

  #meshOf(model: FbxObject): FbxObject | undefined {
    const mesh = [...model.linked('Geometry', 'Mesh'), model].find(({ record }) =>
      childOf(record, 'PolygonVertexIndex'),
    );
    return mesh ?? this.#meshesByName.get(textIn(model.record, 'NodeAttributeName'));
  }

  #addNode(parent: number | undefined, transform: (moment: Moment) => Affine, hidden = false): number {
    const node = this.#assembly.addNode({ parent, matrix: transform(AT_REST), hidden });
    this.#dependents.push({ node, transform });
    return node;
  }

  /**
   * What a model shows has a node of its own, since the model's children share neither its geometric transform nor
   * always its visibility.
   */
  #addLeaf(branch: Branch, transform: (moment: Moment) => Affine, canHide: boolean): number {
    const node = this.#addNode(this.#nodes.get(branch.model), transform, canHide && !isShown(branch, AT_REST));
    if (canHide) this.#dependents.push({ node, isShown: (moment) => isShown(branch, moment) });
    return node;
  }

  /** A camera or light points at its target if it has one. */
  #facing(branch: Branch, axes: Affine): (moment: Moment) => Affine {
    const link = branch.model.sources.find(({ property }) => property === 'LookAtProperty');
    const target = link && this.#branches.get(link.object);
    return (moment) =>
      (target && aimedAt(branch, target, this.#root, moment)) ??
      multiply(geometricTransform(branch.model, moment), axes);
  }

  async #addMesh(branch: Branch, mesh: FbxObject, fraction: number): Promise<void> {
    const { model } = branch;
    const geometry = this.#geometries.get(mesh) ?? {
      ...readGeometry(mesh.record, this.#document.version, this.#reading),
      channels: blendChannelsOf(mesh),
    };
    this.#geometries.set(mesh, geometry);
    const { surface, origin, uvNames, channels } = geometry;
    const node = this.#addLeaf(branch, (moment) => geometricTransform(model, moment), !this.#showsAll);
    if (!this.#showsAll && !isShown(branch, AT_REST)) this.#reading.warn('Objects that the file hides are not shown.');
    if (mesh.linked('Deformer', 'VertexCacheDeformer').length > 0) this.#reading.warn('Vertex caches were left out.');

    const skin = skinOf(mesh, node, geometricTransform(model, AT_REST), this.#nodes, this.#reading);
    const deformation =
      skin || channels.length > 0 ? { skin, shapes: channels.flatMap(({ shapes }) => shapes) } : undefined;
    if (deformation) this.#blends.set(deformation, channels);
    const uvSetOf = (name: string): number => Math.max(uvNames.indexOf(name), 0);
    for (const group of geometry.groups) {
      await this.#reading.progress('Reading geometry', fraction);
      const look = await this.#materials.lookOf(model, group);
      this.#assembly.addPatch({
        name: model.name || mesh.name || 'Mesh',
        node,
        surface,
        origin,
        faces: group.faces,
        look,
        uvSetOf,
        deformation,
      });
    }
  }

  #addCamera(branch: Branch, camera: FbxObject): void {
    const node = this.#addLeaf(branch, this.#facing(branch, CAMERA_AXES), false);
    this.#dependents.push(
      ...this.#assembly.addCamera((moment: Moment) => lensOf(camera, this.#document, moment), AT_REST, node),
    );
  }

  #addLight(branch: Branch, light: FbxObject): void {
    if (!light.number('CastLight', 1) || !light.number('CastLightOnObject', 1) || !isShown(branch, AT_REST)) return;
    if (light.number('LightType', 0) === AREA_LIGHT) this.#reading.warn('Area lights were read as wide spot lights.');
    const node = this.#addLeaf(branch, this.#facing(branch, LIGHT_AXES), true);
    const lampAt = (moment: Moment): Lamp => lampOf(light, this.#document, moment);
    this.#dependents.push(...this.#assembly.addLamp(branch.model.name || 'Light', lampAt, AT_REST, node));
  }
}
