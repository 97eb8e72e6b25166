// A glTF with material variants.
import { GltfBuilder } from './gltf.ts';

/**
 * An unlit red quad, which is blue in the variant "Navy" and stays red in "Plain". "Printed" needs a file that is not
 * there.
 */
export function variantsGlb(): Uint8Array {
  const file = new GltfBuilder();
  const unlit = (name: string, baseColorFactor: number[]): number =>
    file.add('materials', { name, pbrMetallicRoughness: { baseColorFactor }, extensions: { KHR_materials_unlit: {} } });
  const printed = file.add('materials', {
    emissiveTexture: { index: file.add('textures', { source: file.add('images', { uri: 'print.png' }) }) },
  });
  const mappings = [
    { material: printed, variants: [0] },
    { material: unlit('blue', [0, 0, 1, 1]), variants: [1] },
  ];
  file.add('nodes', {
    mesh: file.quad({ material: unlit('red', [1, 0, 0, 1]), extensions: { KHR_materials_variants: { mappings } } }),
  });
  file.json.extensions = {
    KHR_materials_variants: { variants: [{ name: 'Printed' }, { name: 'Navy' }, { name: 'Plain' }] },
  };
  return file.glb();
}
