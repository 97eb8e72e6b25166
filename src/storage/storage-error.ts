// Failures of the browser's storage, in words for the user.

const MESSAGES = {
  blocked:
    'The browser is blocking storage for this site, so nothing can be saved here. Export a .raystep file to keep your work.',
  full: 'The browser’s storage is full, so this was not saved. Earlier saves are unharmed. Delete some scenes and empty the bin, or export a .raystep file.',
  'missing-scene': 'That scene is no longer in the library. It may have been deleted in another tab.',
  'missing-asset': 'A file that this scene uses is no longer in the browser’s storage.',
  failed: 'The browser’s storage failed. Earlier saves are unharmed. Try again, or export a .raystep file.',
};

export class StorageError extends Error {
  override readonly name = 'StorageError';
  readonly reason: keyof typeof MESSAGES;

  constructor(reason: StorageError['reason'], cause?: unknown) {
    super(MESSAGES[reason], { cause });
    this.reason = reason;
  }
}
