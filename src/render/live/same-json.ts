// Compares plain data that has crossed between threads, and so has lost its identity.

export const sameJson = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
