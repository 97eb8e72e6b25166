// The import worker.
import { ImportService } from '../src/render/live/import-worker/import-service.ts';
import { serve } from '../src/render/live/worker-link.ts';

serve(ImportService);
