// Puts failures into words for a terminal.
import { getSystemErrorMap } from 'node:util';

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
