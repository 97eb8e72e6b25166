// This tab's handle on what the browser keeps.
import { openStorage } from '../../storage/index.ts';

export const storage = openStorage();
