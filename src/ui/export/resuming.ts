// Looks for exports that a closed tab cut short. The code that runs them is loaded only if there are any.
import { listExports } from '../../storage/exports.ts';
import { jobOfOldExport } from './export-job.ts';

export async function offerToResumeExports(): Promise<void> {
  // Where storage cannot be read there is nothing to resume.
  for (const id of await listExports(jobOfOldExport).catch(() => []))
    void import('./exporting-pictures.ts').then(({ offerToResume }) => offerToResume(id));
}
