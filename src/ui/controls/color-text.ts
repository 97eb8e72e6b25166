// Linear colours as the sRGB hex codes that people and colour pickers use.
import { saturate } from '../../math/scalar.ts';
import { linearOf, srgbOf } from '../../math/srgb.ts';
import { vec3, type Vec3 } from '../../math/vector.ts';

export function formatColor({ x, y, z }: Vec3): string {
  return `#${[x, y, z]
    .map((channel) =>
      Math.round(srgbOf(saturate(channel)) * 255)
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`;
}

/** Takes three or six hex digits, with or without the #. */
export function parseColor(text: string): Vec3 | undefined {
  const digits = /^#?([\da-f]{3}|[\da-f]{6})$/i.exec(text.trim())?.[1];
  if (!digits) return undefined;
  const full = digits.length === 3 ? digits.replace(/./g, '$&$&') : digits;
  const channel = (start: number): number => linearOf(parseInt(full.slice(start, start + 2), 16) / 255);
  return vec3(channel(0), channel(2), channel(4));
}
