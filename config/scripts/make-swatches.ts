// Renders every material of the library onto one sheet, which the page cuts its swatches from.
import { writeFile } from 'node:fs/promises';
import { encodeJpeg } from '../../src/formats/images/write-image.ts';
import { AssetLoader } from '../../src/formats/opening/scene-assets.ts';
import { withRenderer } from '../../src/node/jobs/render-job.ts';
import { LIBRARY } from '../../src/scene/materials/library.ts';
import { materialBall } from '../../src/scene/materials/material-ball.ts';
import { SWATCH_SHEET } from '../../src/scene/materials/swatch-sheet.ts';
import { assetReader } from '../../src/scene/persistence/assets.ts';

const { columns, side } = SWATCH_SHEET;
const samples = Number(process.argv[2] ?? 48);
const [width, height] = [columns * side, Math.ceil(LIBRARY.length / columns) * side];
const data = new Uint8Array(4 * width * height).fill(128);
const readAsset = assetReader(new Map());
const loader = new AssetLoader(readAsset);

await withRenderer({}, async (render) => {
  for (const [index, { material }] of LIBRARY.entries()) {
    const ball = materialBall(material);
    const document = { ...ball, sampling: { ...ball.sampling, samples } };
    const { display } = await render({
      scene: { document, readAsset, loader, warnings: [], decisions: [], isFramed: false },
      size: { width: side, height: side },
      options: { outputs: ['display'] },
      onWarnings: (warnings) => warnings.forEach((warning) => console.warn(warning)),
    });
    const corner = Math.floor(index / columns) * side * width + (index % columns) * side;
    for (let row = 0; row < side; row++)
      data.set(display.data.subarray(4 * row * side, 4 * (row + 1) * side), 4 * (corner + row * width));
  }
});
await writeFile('src/ui/materials/swatches.jpg', await encodeJpeg({ width, height, data }));
