// An address for a picture in memory, freed when it is no longer shown.
import { useEffect, useMemo } from 'preact/hooks';

export function useBlobUrl(content: BlobPart | undefined): string | undefined {
  const url = useMemo(() => content && URL.createObjectURL(new Blob([content])), [content]);
  useEffect(() => () => url && URL.revokeObjectURL(url), [url]);
  return url;
}
