// What the oldest supported browsers lack, from MDN's compatibility data.
import { createRequire } from 'node:module';
import type { CompatData, Identifier, SimpleSupportStatement } from '@mdn/browser-compat-data';
import { OLDEST_BROWSERS } from '../../config/browsers.ts';

const data: CompatData = createRequire(import.meta.url)('@mdn/browser-compat-data');

const isPlain = ({
  flags,
  prefix,
  alternative_name: alias,
  version_removed: removed,
}: SimpleSupportStatement): boolean => !flags && !prefix && !alias && !removed;

function isOld({ __compat: compat }: Identifier): boolean {
  return Object.entries(OLDEST_BROWSERS).every(([browser, oldest]) => {
    const statements = [compat?.support[browser as keyof typeof OLDEST_BROWSERS] ?? []].flat();
    // Support that began as partial has a second statement, which ends where the full one starts.
    const counts = (statement: SimpleSupportStatement): boolean =>
      isPlain({ ...statement, ...(statement.partial_implementation && { version_removed: undefined }) });
    return statements.some(
      (statement) => counts(statement) && parseFloat(String(statement.version_added).replace('≤', '')) <= oldest,
    );
  });
}

const childrenOf = (group: Identifier): [string, Identifier][] =>
  Object.entries(group).filter(([name]) => name !== '__compat') as [string, Identifier][];

export interface ScriptFeature {
  /** An interface or namespace; `globalThis` for those themselves, and for global functions. */
  readonly owner: string;
  readonly name: string;
  readonly old: boolean;
}

export const SCRIPT_FEATURES: ScriptFeature[] = [data.api, data.javascript.builtins, data.webassembly.api]
  .flatMap(childrenOf)
  .flatMap(([owner, group]) => [
    { owner: 'globalThis', name: owner, old: isOld(group) },
    ...childrenOf(group).flatMap(([member, feature]) => {
      const name = member.replace(/_static$/, '');
      // The others are events, parameters and behaviours.
      return /^[a-z\d]+$/i.test(name) && name !== owner ? [{ owner, name, old: isOld(feature) }] : [];
    }),
  ]);

/** Not those with a vendor's prefix, which are meant for one browser only. */
const newerIn = (group: Identifier): string[] =>
  childrenOf(group).flatMap(([name, feature]) =>
    feature.__compat && !isOld(feature) && !name.startsWith('-') ? [name] : [],
  );

export const NEWER_STYLES = {
  properties: newerIn(data.css.properties),
  selectors: newerIn(data.css.selectors),
  rules: newerIn(data.css['at-rules']),
  functions: [...newerIn(data.css.types), ...newerIn(data.css.types.color)],
};
