// `raystep info`: what a model, a saved scene or an environment map holds.
import { describeClip } from '../../node/opening/choose-pose.ts';
import { describePath, type Description } from '../../node/opening/describe-path.ts';
import { defineCommand, oneFile } from '../command.ts';
import { POSE_FLAGS } from '../flags/motion-flags.ts';

const MOST_PARTS_SHOWN = 30;

const figure = (value: number): string =>
  Number.isInteger(value) ? value.toLocaleString('en') : String(Number(value.toPrecision(6)));
const point = (values: readonly number[]): string => values.map((value) => Number(value.toPrecision(6))).join(',');

function table({
  bounds,
  location,
  clips = [],
  parts = [],
  variants = [],
  views = [],
  warnings = [],
  missingFiles = [],
  ...rest
}: Description): string {
  const rows = Object.entries<string | number>(rest).map(([name, value]) => [
    name.replace(/[A-Z]/, (capital) => ` ${capital.toLowerCase()}`),
    typeof value === 'number' ? figure(value) : value,
  ]);
  if (bounds)
    rows.push(
      ['bounds', `${point(bounds.min)} to ${point(bounds.max)}`],
      ['size', bounds.max.map((high, axis) => point([high - bounds.min[axis]])).join(' x ')],
    );
  if (location)
    rows.push(['site', `${point([location.latitude, location.longitude])}, north at ${figure(location.north)}°`]);
  rows.push(...parts.slice(0, MOST_PARTS_SHOWN).map(({ path }) => ['part', path]));
  if (parts.length > MOST_PARTS_SHOWN) rows.push(['part', 'and more, which --json lists']);
  rows.push(...clips.map((clip, index) => ['clip', describeClip(clip, index)]));
  rows.push(...variants.map((name) => ['variant', name]), ...views.map((name) => ['view', name]));
  rows.push(...missingFiles.map((name) => ['missing', name]), ...warnings.map((warning) => ['warning', warning]));
  return rows.map(([name, value]) => name.padEnd(16) + value).join('\n');
}

export const command = defineCommand({
  introduction:
    'Usage: raystep info FILE [options]\n\nDescribes a model (in its own axes and units), a saved scene or an environment map.',
  flags: POSE_FLAGS,
  async run(files, values) {
    const description = await describePath(oneFile(files), values);
    return { json: description, text: table(description) };
  },
});
