// A scene's name becomes a harmless file name.
import { expect, it } from 'vitest';
import { fileNameFor } from '../../../src/ui/files/download.ts';

it.each([
  ['Still life', 'Still life.png'],
  ['Théière ❤', 'Théière ❤.png'],
  ['../../etc/passwd', 'etc passwd.png'],
  ['a\\b:c\n\u202egpj.exe', 'a b c gpj.exe.png'],
  [' .. ', 'Untitled.png'],
  ['NUL', 'NUL_.png'],
  ['x'.repeat(500), `${'x'.repeat(60)}.png`],
])('names a file for %j', (title, name) => expect(fileNameFor(title, '.png')).toBe(name));
