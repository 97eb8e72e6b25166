// Exports several models alike: each from the open scene's angle, in its light, and as large as the frame allows.
import { messageOf } from '../../formats/errors.ts';
import type { SceneDocument } from '../../scene/document.ts';
import { inStudio } from '../../scene/opening/decisions.ts';
import { inStyleOf, withoutFileLights } from '../../scene/opening/style.ts';
import { USUAL_MARGIN } from '../../scene/views/framing.ts';
import type { DroppedSet } from '../files/dropped-set.ts';
import { baseName, keepAssets } from '../files/importing.ts';
import { listFiles } from '../files/side-files.ts';
import { runTask } from '../notices/tasks.ts';
import { attempt, notify } from '../notices/toasts.ts';
import { liveView } from '../state/renderer.ts';
import { jobOf, type PictureChoices, type Subject } from './export-job.ts';
import { exportPictures } from './exporting-pictures.ts';
import { runExport } from './exporting.ts';

/** The model that is open keeps what has been done to it, such as its materials. */
function subjectFor(opened: SceneDocument, look: SceneDocument): Subject {
  const [model] = opened.objects;
  const entry = model.kind === 'model' && model.source.entry;
  const edited = look.objects.find((object) => object.kind === 'model' && object.source.entry === entry);
  const { walking: _, ...camera } = look.camera;
  const styled = withoutFileLights(
    inStyleOf(look)({ ...opened, objects: [edited ?? model], camera, sampling: look.sampling }),
  );
  return { name: opened.name, document: styled.environment.source.kind === 'none' ? inStudio(styled) : styled };
}

async function readAll({ files, entries }: DroppedSet, look: SceneDocument): Promise<Subject[]> {
  const cancel = new AbortController();
  const { signal } = cancel;
  const [subjects, failures]: [Subject[], string[]] = [[], []];
  await runTask(
    `Reading ${entries.length} models`,
    [{ label: 'Cancel', run: () => cancel.abort() }],
    async (report) => {
      const all = await Promise.all(
        (await listFiles(files)).map(async ({ path, content }) => ({ path, file: await content() })),
      );
      for (const [index, entry] of entries.entries()) {
        report({ label: baseName(entry), fraction: index / entries.length });
        try {
          const imported = await liveView().importFiles(
            all.map((file) => ({ ...file, isEntry: file.path === entry })),
            { signal },
          );
          keepAssets(imported.assets);
          if (imported.kind === 'model') subjects.push(subjectFor(imported.document, look));
        } catch (error) {
          signal.throwIfAborted();
          failures.push(messageOf(error));
        }
      }
    },
  );
  if (failures.length > 0)
    notify({ title: `Left out ${failures.length} of ${entries.length} models`, details: failures, tone: 'error' });
  return subjects;
}

export function exportCatalog(set: DroppedSet, look: SceneDocument, choices: PictureChoices): void {
  attempt('The files could not be exported', () =>
    runExport([look], async () => {
      const subjects = await readAll(set, look);
      const job = jobOf(look.name, subjects, choices, true);
      if (subjects.length > 0)
        exportPictures({ ...job, pictures: job.pictures.map((picture) => ({ ...picture, margin: USUAL_MARGIN })) });
    }),
  );
}
