// What is asked of a renderer, whether that runs in this process or in a browser.
import type { Backend } from '../../render/device.ts';
import type { Still, StillOptions, StillOutput, StillSettings } from '../../render/stills/types.ts';
import type { OpenScene } from '../opening/open-scene.ts';

export interface RenderJob<Output extends StillOutput> {
  readonly scene: OpenScene;
  readonly size: Pick<StillSettings, 'width' | 'height'>;
  readonly firstSample?: number;
  /** webasm by default. */
  readonly backend?: Backend;
  readonly threads?: number;
  readonly options: StillOptions<Output>;
  /** Told what the packer had to say, before rendering starts. */
  readonly onWarnings: (warnings: readonly string[]) => void;
}

export interface PreparedJob<Output extends StillOutput = StillOutput> extends RenderJob<Output> {
  readonly backend: Backend;
  readonly settings: StillSettings;
}

/** Renders one job after another, keeping its device, its programs and whatever the scenes share. */
export interface JobRenderer {
  render<Output extends StillOutput>(job: PreparedJob<Output>): Promise<Still<Output>>;
  close(): void | Promise<void>;
}
