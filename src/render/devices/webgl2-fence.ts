// Waits for a GPU without blocking the thread, which can then queue more work. WebGL has no event for that, so it is
// polled.
import { nextTask } from '../next-task.ts';

/** A timer as late as this may have been slowed for a background tab, so timers are avoided for a while. */
const LATE_MS = 250;
const AVOIDANCE_MS = 5000;

let avoidTimersUntil = 0;

async function pause(): Promise<void> {
  const startedAt = performance.now();
  if (startedAt < avoidTimersUntil) return nextTask();
  await new Promise((resolve) => setTimeout(resolve, 1));
  if (performance.now() - startedAt > LATE_MS) avoidTimersUntil = performance.now() + AVOIDANCE_MS;
}

/** Resolves when all that has been queued so far is done, or the context is lost. */
export async function fence(gl: WebGL2RenderingContext): Promise<void> {
  const sync = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  if (!sync) return;
  gl.flush();
  while (gl.getSyncParameter(sync, gl.SYNC_STATUS) === gl.UNSIGNALED) await pause();
  gl.deleteSync(sync);
}
