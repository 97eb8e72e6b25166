// Components whose code is fetched when they are first shown, which keeps it out of the page's first script.
import { signal } from '@preact/signals';
import type { FunctionComponent } from 'preact';
import { useEffect } from 'preact/hooks';
import { reportFailure } from '../notices/toasts.ts';

export function lazy<Props extends object>(
  load: () => Promise<FunctionComponent<Props>>,
  onFailure?: () => void,
): FunctionComponent<Props> {
  const loaded = signal<FunctionComponent<Props>>();
  return function Lazy(props: Props) {
    useEffect(() => {
      load().then(
        (component) => (loaded.value = component),
        (error: unknown) => {
          onFailure?.();
          reportFailure('Part of Raystep could not be loaded', error);
        },
      );
    }, []);
    const Loaded = loaded.value;
    return Loaded ? <Loaded {...props} /> : null;
  };
}
