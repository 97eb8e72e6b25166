// The render worker.
import { RenderService } from '../src/render/live/render-worker/render-service.ts';
import { serve } from '../src/render/live/worker-link.ts';

serve(RenderService);
