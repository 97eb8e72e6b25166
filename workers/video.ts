// The video worker.
import { VideoService } from '../src/render/live/video-worker/video-service.ts';
import { serve } from '../src/render/live/worker-link.ts';

serve(VideoService);
