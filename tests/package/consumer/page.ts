// A page of another project, with a Raystep viewport on its canvas.
import { mount } from 'raystep';

const output = document.querySelector('output')!;
const viewport = mount(document.querySelector('canvas')!, {
  samples: 4,
  onStatus: ({ samples, done }) => (output.value = done ? `${samples} samples` : 'rendering'),
});
Object.assign(window, { viewport });
await viewport.open(new URL('./cornell.glb', import.meta.url));
