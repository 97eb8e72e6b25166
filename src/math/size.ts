// The sides of a picture or a window, in pixels.

export interface Size {
  readonly width: number;
  readonly height: number;
}
