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
const { warnings } = await render('bare.obj', { width: 4, height: 4, samples: 1, backend: 'cpu' });
console.log(JSON.stringify({ warnings, width, height, samples, srgb: [...srgb], linear: [...linear], refusal }));
