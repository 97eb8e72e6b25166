// Draws the running tasks.
import type { VNode } from 'preact';
import { Button } from '../controls/button.tsx';
import { tasks, type Task } from './tasks.ts';

function TaskCard({ task: { title, progress, actions } }: { readonly task: Task }): VNode {
  const { label, fraction } = progress.value;
  return (
    <section class="task stack" aria-label={title}>
      <h2 class="truncate">{title}</h2>
      {fraction === undefined ? (
        <progress key="unknown" aria-label={title} />
      ) : (
        <progress key="known" aria-label={title} value={fraction} />
      )}
      <div class="cluster">
        <p class="grow hint figures">{label}</p>
        {actions.map((action) => (
          <Button key={action.label} label={action.label} onClick={action.run} />
        ))}
      </div>
    </section>
  );
}

export const TaskList = (): VNode => (
  <div class="tasks">
    {tasks.value.map((task) => (
      <TaskCard key={task} task={task} />
    ))}
  </div>
);
