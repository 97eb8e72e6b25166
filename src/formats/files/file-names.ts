// File names from the titles that users give.

/** In code points, so that it fits the usual 255 bytes. */
const LONGEST_NAME = 60;

/** A name that every system takes, and that can be neither a path nor a hidden file. */
export function fileNameFor(title: string, extension: string): string {
  const safe = title.replace(/[<>:"/\\|?*\p{Cc}\p{Bidi_Control}\s]+/gu, ' ');
  const stem = Array.from(safe)
    .slice(0, LONGEST_NAME)
    .join('')
    .replace(/^[. ]+|[. ]+$/g, '');
  return `${stem.replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '$1_') || 'Untitled'}${extension}`;
}
