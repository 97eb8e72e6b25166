// Puts a message in the place of an app that cannot start.

const element = (tag: string, properties: Partial<HTMLElement>): HTMLElement =>
  Object.assign(document.createElement(tag), properties);

export function explainNoStart(reason: string): void {
  const message = element('div', { className: 'empty' });
  message.setAttribute('role', 'alert');
  message.append(element('h1', { textContent: 'Raystep cannot start' }), element('p', { textContent: reason }));
  document.querySelector('#app')?.replaceChildren(message);
}
