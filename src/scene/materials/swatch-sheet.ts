/** `swatches.jpg` holds a square for each of the library's materials, in its order, row by row. */
export const SWATCH_SHEET = { columns: 16, side: 96 };
