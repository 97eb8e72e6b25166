/** How rules 1 and 2 read Standard Surface and OpenPBR in USD: as a preview surface whose inputs had other names. */
export const MATERIALX_AS_PREVIEW = {
  inputs: {
    color: 'base_color',
    glow: 'emission_color',
    glowStrength: 'emission emission_luminance',
    metallic: 'metalness base_metalness',
    roughness: 'specular_roughness',
    opacity: 'opacity geometry_opacity',
    normal: 'normal geometry_normal',
    ior: 'specular_IOR specular_ior',
    coat: 'coat coat_weight',
    coatRoughness: 'coat_roughness',
    transmission: 'transmission transmission_weight',
  },
  defaults: { color: 0.8, roughness: 0.25, glow: 1, glowStrength: 0 },
};
