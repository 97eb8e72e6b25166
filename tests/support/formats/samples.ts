// A small model in each format that states its units, for the tests that open them all in the installed app and the
// installed command.
import { igesSquare, stepPeg } from './cad.ts';
import { collada, geometry, instance } from './collada.ts';
import { FbxBuilder, polygons } from './fbx.ts';
import { ifcHouse } from './ifc.ts';
import { zipOf } from './models.ts';
import { rhinoSquareFile } from './rhino.ts';
import { mesh, usda } from './usd.ts';

export interface Sample {
  /** Each has a stem of its own, which becomes the scene's name. */
  readonly name: string;
  readonly bytes: Uint8Array | string;
  /** The top corner of its bounds, in metres with Y up. */
  readonly max: readonly number[];
}

/** An upright square of a metre, in centimetres with Z up. */
const SQUARE = [0, 0, 0, 100, 0, 0, 100, 0, 100, 0, 0, 100];

function fbx(version: number): FbxBuilder {
  const file = new FbxBuilder(version);
  file.settings = { UnitScaleFactor: 1, UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1 };
  file.mesh('square', {}, polygons(SQUARE, [0, 1, 2, 3]));
  return file;
}

const DAE = collada(
  geometry('square', SQUARE, '<polygons><p>0 1 2 3</p></polygons>'),
  `<node>${instance('square')}</node>`,
  '<unit meter="0.01"/><up_axis>Z_UP</up_axis>',
);

const USDA = usda(mesh('Square', '', SQUARE), 'metersPerUnit = 0.01; upAxis = "Z"');

export const SAMPLES: readonly Sample[] = [
  { name: 'binary-fbx.fbx', bytes: fbx(7700).binary(), max: [1, 1, 0] },
  { name: 'text-fbx.fbx', bytes: fbx(6100).text(), max: [1, 1, 0] },
  { name: 'collada.dae', bytes: DAE, max: [1, 1, 0] },
  {
    name: 'earth.kmz',
    bytes: zipOf({ 'doc.kml': '<kml><Model><Link><href>m.dae</href></Link></Model></kml>', 'm.dae': DAE }),
    max: [1, 1, 0],
  },
  { name: 'text-usd.usda', bytes: USDA, max: [1, 1, 0] },
  { name: 'packaged-usd.usdz', bytes: zipOf({ 'square.usda': USDA }, 0), max: [1, 1, 0] },
  { name: 'step.stp', bytes: stepPeg(10, 10, 30), max: [0.01, 0.03, 0.01] },
  { name: 'house.ifc', bytes: ifcHouse(), max: [6, 3, 0] },
  { name: 'iges.igs', bytes: igesSquare(1000), max: [1, 1, 0] },
  { name: 'rhino.3dm', bytes: rhinoSquareFile(), max: [1, 1, 0] },
];
