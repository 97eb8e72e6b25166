// The headings and folds that group a panel's controls.
import { ChevronRight } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';

interface GroupProps {
  readonly title: string;
  readonly children?: ComponentChildren;
}

export function Section({ title, actions, children }: GroupProps & { readonly actions?: ComponentChildren }): VNode {
  return (
    <section class="section stack">
      <header class="cluster">
        <h2 class="grow truncate">{title}</h2>
        {actions}
      </header>
      {children}
    </section>
  );
}

export function Disclosure({ title, children }: GroupProps): VNode {
  return (
    <details class="disclosure">
      <summary>
        <ChevronRight size={14} aria-hidden="true" />
        {title}
      </summary>
      <div class="stack">{children}</div>
    </details>
  );
}

/** Values to read, each beside its name. */
export function Facts({ facts }: { readonly facts: Readonly<Record<string, ComponentChildren>> }): VNode {
  return (
    <dl class="facts figures">
      {Object.entries(facts).map(([term, value]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
