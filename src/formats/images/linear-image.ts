// A picture before exposure and tone mapping.

/** Linear Rec. 709, top row first: RGB, or RGBA with the colour premultiplied, as the length of `data` tells. */
export interface LinearImage {
  readonly width: number;
  readonly height: number;
  readonly data: Float32Array;
}
