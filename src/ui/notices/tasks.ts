// Long jobs that show their progress and can be cancelled.
import { signal, type Signal } from '@preact/signals';
import type { ToastAction } from './toasts.ts';

export interface TaskProgress {
  readonly label: string;
  /** From 0 to 1, if known. */
  readonly fraction?: number;
}

export interface Task {
  readonly title: string;
  readonly progress: Signal<TaskProgress>;
  readonly actions: readonly ToastAction[];
}

export const tasks = signal<readonly Task[]>([]);

/** Shows the task for as long as `work` runs. */
export async function runTask<Result>(
  title: string,
  actions: Task['actions'],
  work: (report: (progress: TaskProgress) => void) => Promise<Result>,
): Promise<Result> {
  const task: Task = { title, actions, progress: signal({ label: 'Starting' }) };
  tasks.value = [...tasks.value, task];
  try {
    return await work((progress) => (task.progress.value = progress));
  } finally {
    tasks.value = tasks.value.filter((other) => other !== task);
  }
}
