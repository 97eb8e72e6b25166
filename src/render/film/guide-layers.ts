// Keeps a film's guides. The matched ones take the very samples that its light took, and so share its noise. Those at
// edges take more.
import { NO_PHOTONS } from '../../kernels/caustics/map.ts';
import { mergeGuidesKernel } from '../../kernels/film/accumulate.ts';
import { contrastKernel, edgeMaskKernel, overlayKernel } from '../../kernels/film/denoise/edges.ts';
import { guideKernel } from '../../kernels/guide-path.ts';
import type { GuideImages } from '../../kernels/guides.ts';
import { lowered } from '../../lowering/lowered.ts';
import type { DeviceImage, OnDevice } from '../device.ts';
import type { Engine } from '../engine.ts';
import { isFitted, MOST_GUIDE_SAMPLES } from './denoise.ts';
import type { GuideLayer, Layers } from './layers.ts';
import type { Shot } from './shot.ts';

const GUIDES = lowered(guideKernel);
const MERGE = lowered(mergeGuidesKernel);
const CONTRAST = lowered(contrastKernel);
const EDGE_MASK = lowered(edgeMaskKernel);
const OVERLAY = lowered(overlayKernel);

interface Source {
  readonly shot: Shot;
  readonly firstSample: number;
  /** Whether the denoiser will fit the light to the guides, at a count that `isFitted`. */
  readonly fits: boolean;
}

export class GuideLayers {
  private readonly engine: Engine;
  private readonly layers: Layers;
  private readonly corner: { readonly left: number; readonly bottom: number };
  /** In the `guides` layer, and in the matched guides, which are ahead if the work was interrupted. */
  private samples = 0;
  private matchedSamples = 0;

  constructor(engine: Engine, layers: Layers, corner: GuideLayers['corner']) {
    this.engine = engine;
    this.layers = layers;
    this.corner = corner;
  }

  restart(): void {
    this.samples = this.matchedSamples = 0;
    this.layers.release('guides', 'matchedGuides', 'edgeGuides');
  }

  /** For a count that `isFitted`, the film's mean must be there. */
  async reach(samples: number, source: Source): Promise<OnDevice<GuideImages>> {
    const { layers } = this;
    if (samples <= this.samples) return layers.get('guides');
    if (samples > this.matchedSamples) await this.match(samples, source);
    if (source.fits && isFitted(samples)) {
      if (!layers.has('edgeGuides')) await this.refineEdges(source);
      await layers.draw('guides', OVERLAY, { under: layers.get('matchedGuides'), over: layers.get('edgeGuides') });
    } else {
      layers.keep('guides', 'matchedGuides');
      layers.release('edgeGuides');
    }
    layers.release('scratch', 'tracedGuides');
    this.samples = samples;
    return layers.get('guides');
  }

  private async match(samples: number, source: Source): Promise<void> {
    const { layers } = this;
    const lit = source.fits && isFitted(samples);
    // The samples before the fit lack its light.
    const before = lit && !isFitted(this.matchedSamples) ? 0 : this.matchedSamples;
    await this.trace(source, before, samples, lit);
    if (before === 0) layers.keep('matchedGuides', 'tracedGuides');
    else await this.merge('matchedGuides', 1 - before / samples);
    this.matchedSamples = samples;
  }

  private async refineEdges(source: Source): Promise<void> {
    const { layers, matchedSamples } = this;
    const contrast = await layers.draw('scratch', CONTRAST, {
      mean: layers.get('mean'),
      guides: layers.get('matchedGuides'),
    });
    const mask = await layers.draw('scratch', EDGE_MASK, { contrast });
    await this.trace(source, matchedSamples, MOST_GUIDE_SAMPLES, true, mask);
    await this.merge('edgeGuides', 1 - matchedSamples / MOST_GUIDE_SAMPLES);
  }

  /** Adds what was just traced to the matched guides. */
  private async merge(name: GuideLayer, share: number): Promise<void> {
    const { layers } = this;
    await layers.draw(name, MERGE, { older: layers.get('matchedGuides'), newer: layers.get('tracedGuides'), share });
  }

  private async trace(source: Source, from: number, to: number, lit: boolean, mask?: DeviceImage): Promise<void> {
    const { engine, layers, corner } = this;
    const inputs = {
      settings: { ...source.shot, scene: engine.sceneBuffers, photons: NO_PHOTONS },
      left: corner.left,
      bottom: corner.bottom,
      firstSample: source.firstSample + from,
      sampleCount: to - from,
      lit,
      masked: mask !== undefined,
      mask: mask ?? engine.unusedImage,
    };
    const target = layers.free(GUIDES);
    await engine.traceWith(GUIDES, target, inputs, to - from);
    layers.set('tracedGuides', { color: target.color, shape: target.shape });
    if (!mask) layers.set('cost', target.cost);
  }
}
