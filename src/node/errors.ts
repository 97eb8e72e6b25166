// Tells failures apart, and puts them into words.
import { getSystemErrorMap } from 'node:util';

/** The options themselves are wrong, rather than a file that they name. */
export class UsageError extends Error {}

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Of a system error, only the reason: "no such file or directory". */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? error.message;
}

export function describeError(error: unknown): string {
  const path = (error as NodeJS.ErrnoException | undefined)?.path;
  return path ? `${path}: ${reasonOf(error)}.` : reasonOf(error);
}
