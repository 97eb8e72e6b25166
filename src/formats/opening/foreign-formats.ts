// Formats that Raystep does not read, and what their users should export instead.
import { extensionOf } from '../files/file-set.ts';

const ADVICE: readonly [extensions: string, advice: string][] = [
  ['blend', 'in Blender, choose File > Export > glTF 2.0 (.glb)'],
  ['skp', 'in SketchUp, choose File > Export > 3D Model, and Collada (.dae) or glTF (.glb)'],
  ['sldprt sldasm', 'in SolidWorks, choose File > Save As, and STEP AP214 (.step)'],
  ['f3d f3z', 'in Fusion, choose File > Export, and STEP (.step)'],
  ['ipt iam catpart catproduct prt x_t x_b sat jt fcstd', 'export the model as STEP (.step)'],
  ['rvt pln', 'export the building as IFC'],
  ['max ma mb c4d 3ds lwo ztl dwg dxf', 'export the model as glTF (.glb) or FBX'],
  ['abc x3d wrl', 'export the model as glTF (.glb)'],
];

export const exportAdvice = (path: string): string | undefined =>
  ADVICE.find(([extensions]) => extensions.split(' ').includes(extensionOf(path)))?.[1];
