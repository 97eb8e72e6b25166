// The built-in scenes.
import type { SceneDocument } from '../document.ts';
import { colonnade } from './colonnade.ts';
import { cornellBox } from './cornell-box.ts';
import { icedTea } from './iced-tea.ts';
import { jewels } from './jewels.ts';
import { lanterns } from './lanterns.ts';
import { pool } from './pool.ts';
import { radio } from './radio.ts';
import { stillLife } from './still-life.ts';
import { sunlitRoom } from './sunlit-room.ts';
import { swatches } from './swatches.ts';

export interface GalleryScene {
  readonly id: string;
  readonly description: string;
  readonly document: SceneDocument;
}

/** The first is the scene that the app starts with. */
export const GALLERY: readonly GalleryScene[] = [
  { id: 'still-life', description: 'Gold, glass and glaze under softboxes', document: stillLife },
  { id: 'radio', description: 'Wood, cloth and brass, as in a catalogue', document: radio },
  { id: 'pool', description: 'Sunlight through rippling water', document: pool },
  { id: 'iced-tea', description: 'Ice in tea in glass', document: icedTea },
  { id: 'sunlit-room', description: 'Shafts of light through a glazed window', document: sunlitRoom },
  { id: 'jewels', description: 'Dispersion and depth of field', document: jewels },
  { id: 'colonnade', description: 'A low sun, its sky, and still water', document: colonnade },
  { id: 'lanterns', description: 'Dozens of lights in the dark', document: lanterns },
  { id: 'swatches', description: 'Materials from the library, side by side', document: swatches },
  { id: 'cornell-box', description: 'The classic test of bounced light', document: cornellBox },
];
