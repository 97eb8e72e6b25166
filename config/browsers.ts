// The oldest browsers that Raystep supports. The build lowers syntax and styles for them, and the tests forbid whatever
// else they lack.

/**
 * By their names in MDN's compatibility data. Popovers set all three, and Safari 17 is also the first with WebGL in a
 * worker.
 */
export const OLDEST_BROWSERS = { chrome: 114, firefox: 125, safari: 17 } as const;

export const BUILD_TARGETS = Object.entries(OLDEST_BROWSERS).map(([name, version]) => `${name}${version}`);
