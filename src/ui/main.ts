// The page's entry: starts the app, or says why it cannot.
import './styles/base.css';
import './shell/check-browser.ts';
import { messageOf } from '../formats/errors.ts';
import { explainNoStart } from './shell/no-start.ts';
import { start } from './shell/start.tsx';

start(document.querySelector('#app')!).catch((error: unknown) => explainNoStart(messageOf(error)));
