// A script of another project, which renders to pixels.
import { render } from 'raystep/node';

const { width, height, samples, srgb, linear } = await render('cornell.glb', {
  width: 16,
  height: 12,
  samples: 4,
  fov: 40,
});
// @ts-expect-error The declarations refuse this too.
const refusal = await render('cornell.glb', { backend: 'cuda' }).catch(String);
console.log(JSON.stringify({ width, height, samples, srgb: [...srgb], linear: [...linear], refusal }));
