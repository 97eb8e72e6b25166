// The page's entry: starts the app, or says why it cannot.
import './styles/base.css';
import { messageOf } from '../formats/errors.ts';
import { unmetRequirement } from './shell/requirements.ts';
import { start } from './shell/start.tsx';

const root = document.querySelector<HTMLElement>('#app')!;

function explain(reason: string): void {
  const element = (tag: string, properties: Partial<HTMLElement>): HTMLElement => Object.assign(document.createElement(tag), properties);
  const message = element('div', { className: 'empty' });
  message.setAttribute('role', 'alert');
  message.append(element('h1', { textContent: 'Raystep cannot start' }), element('p', { textContent: reason }));
  root.replaceChildren(message);
  root.inert = false;
}

const unmet = unmetRequirement();
if (unmet) explain(unmet);
else start(root).catch((error: unknown) => explain(messageOf(error)));
