// Hangs an FBX file's meshes, cameras and lights on the nodes of its models.
import { multiply, type Affine } from '../../math/matrix.ts';
import type { Lens } from '../../scene/model.ts';
import { addDrivenCamera, addDrivenLight, type Dependent } from '../source/clips.ts';
import type { SourceLight } from '../source/light.ts';
import { naming, quoted } from '../errors.ts';
import type { Reading } from '../reading/reading.ts';
import { facesIn } from '../source/material.ts';
import { SourceScene } from '../source/scene.ts';
import { blendChannelsOf, skinOf, type BlendChannel } from './deformers.ts';
import { readGeometry, type Geometry } from './geometry.ts';
import { isShown } from './hierarchy.ts';
import { Materials } from './materials.ts';
import { objectsOf, type FbxDocument, type FbxObject } from './objects.ts';
import { CAMERA_AXES, lightOf, lensOf, LIGHT_AXES } from './optics.ts';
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
  readonly dependents: Dependent<Moment>[] = [];
  readonly #document: FbxDocument;
  readonly #scene: SourceScene;
  readonly #reading: Reading;
  readonly #materials: Materials;
  readonly #root: Affine;
  readonly #branches: Map<FbxObject, Branch>;
  /** Each model's node in the rig, and in the tree of names. */
  readonly #nodes = new Map<FbxObject, number>();
  readonly #named = new Map<FbxObject, number>();
  readonly #geometries = new Map<FbxObject, Geometry & { channels: BlendChannel[] }>();
  /** Before 7.0, a model holds its own mesh, and an instance has only the name of that. */
  readonly #meshesByName: Map<string, FbxObject>;
  /** A file that hides all its meshes was not meant to be empty. */
  readonly #showsAll: boolean;

  constructor(document: FbxDocument, branches: readonly Branch[], scene: SourceScene, reading: Reading) {
    this.#document = document;
    this.#scene = scene;
    this.#reading = reading;
    this.#materials = new Materials(document, reading);
    this.#root = rootTransform(document.settings);
    this.#branches = new Map(branches.map((branch) => [branch.model, branch]));
    const holders = objectsOf(document, 'Model').filter(
      ({ record }) => childOf(record, 'Vertices') && childOf(record, 'NodeAttributeName'),
    );
    this.#meshesByName = new Map(holders.map((model) => [textIn(model.record, 'NodeAttributeName'), model]));
    this.#showsAll = !branches.some((branch) => this.#meshOf(branch.model) && isShown(branch, AT_REST));

    const top = scene.rig.add({ matrix: this.#root });
    for (const branch of branches) {
      const parent = branch.parent && this.#nodes.get(branch.parent.model);
      this.#named.set(
        branch.model,
        scene.addNode(branch.model.name, branch.parent && this.#named.get(branch.parent.model)),
      );
      this.#nodes.set(
        branch.model,
        this.#addNode(parent ?? top, (moment) => localTransform(branch, moment)),
      );
    }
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
    const node = this.#scene.rig.add({ parent, matrix: transform(AT_REST), hidden });
    this.dependents.push({ node, transform });
    return node;
  }

  /**
   * What a model shows has a node of its own, since the model's children share neither its geometric transform nor
   * always its visibility.
   */
  #addLeaf(branch: Branch, transform: (moment: Moment) => Affine, canHide: boolean): number {
    const node = this.#addNode(this.#nodes.get(branch.model), transform, canHide && !isShown(branch, AT_REST));
    if (canHide) this.dependents.push({ node, isShown: (moment) => isShown(branch, moment) });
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
      ...readGeometry(mesh.record, this.#document.version),
      channels: blendChannelsOf(mesh),
    };
    this.#geometries.set(mesh, geometry);
    const { polygons, uvNames, channels } = geometry;
    const node = this.#addLeaf(branch, (moment) => geometricTransform(model, moment), !this.#showsAll);
    if (!this.#showsAll && !isShown(branch, AT_REST)) this.#reading.warn('Objects that the file hides are not shown.');
    if (mesh.linked('Deformer', 'VertexCacheDeformer').length > 0) this.#reading.warn('Vertex caches were left out.');

    const skin = skinOf(mesh, node, geometricTransform(model, AT_REST), this.#nodes, this.#reading);
    const scene = this.#scene;
    const shapes = channels.flatMap((channel) => channel.shapes);
    const deformation = skin || shapes.length > 0 ? scene.deformations.push({ skin, shapes }) - 1 : undefined;
    let first = 0;
    for (const channel of channels) {
      const target = { kind: 'deformer', index: deformation!, property: 'weights' } as const;
      this.dependents.push({ targets: [{ target, first }], numbers: channel.weightsAt });
      first += channel.shapes.length;
    }
    const name = model.name || mesh.name || 'Mesh';
    const uvSetOf = (uvName: string): number => Math.max(uvNames.indexOf(uvName), 0);
    for (const group of geometry.groups) {
      await this.#reading.progress('Reading geometry', fraction);
      const faces = facesIn(await this.#materials.of(model, group), polygons, group.faces, uvSetOf);
      scene.place(scene.addMesh({ name, deformation, ...faces }), this.#named.get(model)!, scene.rig.frameOf(node));
    }
  }

  #addCamera(branch: Branch, camera: FbxObject): void {
    const node = this.#addLeaf(branch, this.#facing(branch, CAMERA_AXES), false);
    const lensAt = (moment: Moment): Lens => lensOf(camera, this.#document, moment);
    this.dependents.push(...addDrivenCamera(this.#scene, this.#scene.rig.frameOf(node), lensAt, AT_REST));
  }

  #addLight(branch: Branch, light: FbxObject): void {
    if (!light.number('CastLight', 1) || !light.number('CastLightOnObject', 1) || !isShown(branch, AT_REST)) return;
    const node = this.#addLeaf(branch, this.#facing(branch, LIGHT_AXES), true);
    const { model } = branch;
    const where = { name: model.name || 'Light', node: this.#named.get(model)!, frame: this.#scene.rig.frameOf(node) };
    const lightAt = (moment: Moment): SourceLight => lightOf(light, this.#document, moment);
    this.dependents.push(...addDrivenLight(this.#scene, where, lightAt, AT_REST));
  }
}
