// Writes messages to a terminal.

/** Names in a file may hold escape sequences, which must not reach a terminal. */
export const printable = (message: string): string => message.replace(/[^\P{Cc}\n]/gu, '\uFFFD');

/** Messages go to standard error, so that standard output holds only the result. */
export function say(message: string): void {
  const clearLine = process.stderr.isTTY ? '\r\x1b[K' : '';
  process.stderr.write(`${clearLine}${printable(message)}\n`);
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
