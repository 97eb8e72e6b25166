// Compresses a GLB with Draco or meshopt, through glTF-Transform.
import { NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS, EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer/encoder';

export async function compressedGlb(glb: Uint8Array, method: 'draco' | 'meshopt'): Promise<Uint8Array> {
  await MeshoptEncoder.ready;
  const encoder = method === 'draco' ? await draco.createEncoderModule() : MeshoptEncoder;
  const io = new NodeIO()
    .registerExtensions(ALL_EXTENSIONS)
    .registerDependencies({ [method === 'draco' ? 'draco3d.encoder' : 'meshopt.encoder']: encoder });
  const document = await io.readBinary(glb);
  (method === 'draco'
    ? document.createExtension(KHRDracoMeshCompression)
    : document.createExtension(EXTMeshoptCompression)
  ).setRequired(true);
  return io.writeBinary(document);
}
