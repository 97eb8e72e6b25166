// Components whose code is fetched when they are first shown, which keeps it out of the page's first script.
import { signal } from '@preact/signals';
import type { FunctionComponent } from 'preact';
import { useEffect } from 'preact/hooks';
import { attempt } from '../notices/toasts.ts';

export function lazy<Props extends object>(load: () => Promise<FunctionComponent<Props>>): FunctionComponent<Props> {
  const loaded = signal<FunctionComponent<Props>>();
  return function Lazy(props: Props) {
    useEffect(() => {
      attempt('Part of Raystep could not be loaded', async () => {
        loaded.value = await load();
      });
    }, []);
    const Loaded = loaded.value;
    return Loaded ? <Loaded {...props} /> : null;
  };
}
