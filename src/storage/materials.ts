// The user's own materials. Each is kept as the file that exporting it gives, so it holds its images itself.
import { transact } from './database.ts';

export interface StoredMaterial {
  readonly name: string;
  readonly file: ArrayBuffer;
  /** A PNG. */
  readonly swatch?: ArrayBuffer;
}

export async function listMaterials(): Promise<StoredMaterial[]> {
  const entries = await transact('readonly', (transaction) => transaction.entries<StoredMaterial>('material'));
  return entries.map(([, material]) => material);
}

/** Returns the name that it got, which no other has. */
export const addMaterial = (material: StoredMaterial): Promise<string> =>
  transact('readwrite', async (transaction) => {
    let { name } = material;
    for (let count = 2; await transaction.has(`material/${name}`); count++) name = `${material.name} ${count}`;
    transaction.set(`material/${name}`, { ...material, name });
    return name;
  });

export const setSwatch = (name: string, swatch: ArrayBuffer): Promise<void> =>
  transact('readwrite', async (transaction) => {
    const material = await transaction.get<StoredMaterial>(`material/${name}`);
    if (material) transaction.set(`material/${name}`, { ...material, swatch });
  });

export const deleteMaterial = (name: string): Promise<void> =>
  transact('readwrite', (transaction) => transaction.delete(`material/${name}`));
