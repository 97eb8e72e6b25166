// Builds small STL, 3MF and ZIP files.
import { strToU8, zipSync } from 'fflate';

export type Files = Record<string, Uint8Array | string>;

export const bytesOf = (content: Uint8Array | string): Uint8Array =>
  typeof content === 'string' ? strToU8(content) : content;

export function zipOf(files: Files, level: 0 | 6 = 6): Uint8Array {
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, bytesOf(content)])), {
    level,
  });
}

/** Nine numbers a triangle. `attributes` are each facet's last two bytes. */
export function binaryStl(corners: ArrayLike<number>, header = '', attributes: readonly number[] = []): Uint8Array {
  const count = corners.length / 9;
  const file = Buffer.alloc(84 + 50 * count);
  file.write(header, 'latin1');
  file.writeUInt32LE(count, 80);
  for (let i = 0; i < corners.length; i++)
    file.writeFloatLE(corners[i], 84 + 50 * Math.floor(i / 9) + 12 + 4 * (i % 9));
  attributes.forEach((bits, facet) => file.writeUInt16LE(bits, 84 + 50 * facet + 48));
  return new Uint8Array(file);
}

export function asciiStl(corners: readonly (number | string)[], name = 'part'): string {
  const vertex = (at: number): string => `  vertex ${corners.slice(at, at + 3).join(' ')}\n`;
  const facet = (at: number): string =>
    `facet normal 0 0 0\n outer loop\n${vertex(at)}${vertex(at + 3)}${vertex(at + 6)} endloop\nendfacet\n`;
  return `solid ${name}\n${Array.from({ length: corners.length / 9 }, (_, i) => facet(9 * i)).join('')}endsolid ${name}\n`;
}

/** A unit square in XY, as the mesh of a 3MF object. The arguments are further attributes of its two triangles. */
export const squareXml = (first = '', second = ''): string => `<mesh><vertices>
  <vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="1" y="1" z="0"/><vertex x="0" y="1" z="0"/>
  </vertices><triangles><triangle v1="0" v2="1" v3="2" ${first}/><triangle v1="0" v2="2" v3="3" ${second}/></triangles></mesh>`;

export const modelXml = (
  resources: string,
  build = '<item objectid="1"/>',
  attributes = '',
): string => `<?xml version="1.0" encoding="UTF-8"?>
<model ${attributes} xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
  xmlns:m="http://schemas.microsoft.com/3dmanufacturing/material/2015/02" xmlns:p="http://schemas.microsoft.com/3dmanufacturing/production/2015/06">
<resources>${resources}</resources><build>${build}</build></model>`;

export function threeMf(model: string, others: Files = {}): Uint8Array {
  const relationship =
    '<Relationship Id="r" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>';
  return zipOf({
    ...others,
    '_rels/.rels': `<Relationships>${relationship}</Relationships>`,
    '3D/3dmodel.model': model,
  });
}
