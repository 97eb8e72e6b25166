// A saved view's small picture, which follows a moment after the view and is no step of undo.
import type { NamedView } from '../../scene/document.ts';
import { rewrite } from '../../scene/editing/history.ts';
import { liveView } from '../state/renderer.ts';
import { history } from '../state/scene.ts';

const SIZE = 120;

async function smallJpeg(): Promise<string | undefined> {
  const picture = await liveView().thumbnail(SIZE);
  if (!picture) return undefined;
  const image = await createImageBitmap(picture);
  const canvas = Object.assign(document.createElement('canvas'), { width: image.width, height: image.height });
  const context = canvas.getContext('2d')!;
  context.fillStyle = 'white';
  context.fillRect(0, 0, image.width, image.height);
  context.drawImage(image, 0, 0);
  const url = canvas.toDataURL('image/jpeg', 0.8);
  return url.startsWith('data:image/jpeg') ? url : undefined;
}

/** A view does without one if the renderer has none to give. */
export async function addThumbnail(view: NamedView): Promise<void> {
  const thumbnail = await smallJpeg().catch(() => undefined);
  if (!thumbnail) return;
  // States that shared a list of views go on sharing one.
  const lists = new Map<readonly NamedView[], readonly NamedView[]>();
  history.value = rewrite(history.peek(), (state) => {
    const { views } = state.document;
    if (!views?.includes(view)) return state;
    if (!lists.has(views)) lists.set(views, views.with(views.indexOf(view), { ...view, thumbnail }));
    return { ...state, document: { ...state.document, views: lists.get(views) } };
  });
}
