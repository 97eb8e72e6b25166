// Changing what the environment is, and nothing else about it.
import { sameJson } from '../../render/live/same-json.ts';
import type { EnvironmentSource } from '../../scene/document.ts';
import { changeSettings, type Edit } from '../../scene/editing/edits.ts';
import { LIGHTING_PRESETS } from '../../scene/lighting/lighting-presets.ts';

/** A dim panorama's preset makes up for that with its strength. */
const usualStrength = (source: EnvironmentSource): number =>
  LIGHTING_PRESETS.find(({ environment }) => sameJson(environment.source, source))?.environment.strength ?? 1;

/** The rotation stays, and so does the strength, as a share of what is usual for the source. */
export const litBy =
  (source: EnvironmentSource): Edit =>
  (document) => {
    const { source: before, strength } = document.environment;
    const scaled = Number(((strength * usualStrength(source)) / usualStrength(before)).toPrecision(6));
    return changeSettings('environment', { source, strength: scaled })(document);
  };
