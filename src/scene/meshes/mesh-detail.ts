// How finely the exact surfaces of a STEP or IGES file are cut into triangles.

export const MESH_DETAILS = ['coarse', 'normal', 'fine'] as const;
export type MeshDetail = (typeof MESH_DETAILS)[number];
