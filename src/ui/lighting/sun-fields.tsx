// The sun of a sky: by its angles, or by a place, a date and a time.
import type { VNode } from 'preact';
import type { SunPlace } from '../../scene/document.ts';
import { changeSettings, type Edit } from '../../scene/editing/edits.ts';
import { clockFace, inZone, readTime, type ClockTime } from '../../scene/lighting/clock-time.ts';
import type { SkySource } from '../../scene/lighting/sky.ts';
import { atTime, MINUTES_IN_A_DAY, summerAt, sunAt, sunlitBy, timeOf } from '../../scene/lighting/sun.ts';
import { Row, SelectField, Switch } from '../controls/fields.tsx';
import { NumberField, Slider } from '../controls/number-fields.tsx';
import { Disclosure } from '../controls/section.tsx';
import { TextInput } from '../controls/text-input.tsx';
import { infoOf } from '../state/renderer.ts';
import { edit, editSettings, objects } from '../state/scene.ts';
import { CITIES } from './cities.ts';

const ELSEWHERE = 'Elsewhere';
const LAST_MINUTE = MINUTES_IN_A_DAY - 1;

/** The clock goes on showing `time`, with whatever offset the place's zone has then. */
const sunOver = (place: SunPlace, time: ClockTime = timeOf(place)): Edit =>
  sunlitBy(atTime(place, place.zone ? inZone(time, place.zone) : time));

function setSun(label: string, place: SunPlace, time?: ClockTime): void {
  edit(label, sunOver(place, time));
}

const underTheSky: Edit = (document) =>
  document.background.kind === 'color' ? changeSettings('background', { kind: 'environment' })(document) : document;

/** On a building's own site, or else this afternoon, in the user's own time zone if a city there is known. */
function nearby(): SunPlace {
  const site = objects.value.flatMap((object) => (object.kind === 'model' && infoOf(object)?.location) || []).at(0);
  if (site) return summerAt(site);
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const city = Object.values(CITIES).find(({ zone }) => zone === timeZone) ?? CITIES.London;
  return { ...city, north: 0, time: `${new Date().toISOString().slice(0, 10)}T14:00Z` };
}

function startNearby(): void {
  edit('Sun', (document) => underTheSky(sunOver(nearby())(document)));
}

/** Takes 15:30, 15.30, 1530, 15 and 3:30 pm. */
function readClock(text: string): number | undefined {
  const [, hours, minutes = 0, half] =
    /^(\d\d??)[:.h ]?([0-5]\d)?\s*(?:([ap])\.?m?\.?)?$/.exec(text.trim().toLowerCase()) ?? [];
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return hour < 24 ? 60 * hour + Number(minutes) : undefined;
}

function PlaceFields({ place }: { readonly place: SunPlace }): VNode {
  const time = timeOf(place);
  const setMinutes = (minutes: number): void =>
    setSun('Time of day', place, { ...time, minutes: Math.min(minutes, LAST_MINUTE) });
  const setDate = (date: string): void => readTime(`${date}T00:00Z`) && setSun('Date', place, { ...time, date });
  const names = Object.keys(CITIES);
  const here = names.find(
    (name) => CITIES[name].latitude === place.latitude && CITIES[name].longitude === place.longitude,
  );
  const zones = new Set([place.zone ?? '', ...Intl.supportedValuesOf('timeZone')].sort());
  const { elevation } = sunAt(place, time);
  const angle = (key: 'latitude' | 'longitude', label: string, most: number): VNode => (
    <NumberField
      label={label}
      value={place[key]}
      min={-most}
      max={most}
      step={1}
      digits={6}
      unit="°"
      onChange={(value) => setSun(label, { ...place, [key]: value })}
    />
  );
  return (
    <>
      <SelectField
        label="Place"
        value={here ?? ELSEWHERE}
        options={Object.fromEntries((here ? names : [ELSEWHERE, ...names]).map((name) => [name, name]))}
        onChange={(name) => setSun('Place', { ...place, ...CITIES[name] })}
      />
      <Row label="Date">
        <label class="field">
          <input
            type="date"
            aria-label="Date"
            value={time.date}
            onChange={(event) => setDate(event.currentTarget.value)}
          />
        </label>
      </Row>
      <Row label="Time of day" class="slider">
        <input
          type="range"
          aria-label="Time of day"
          aria-valuetext={clockFace(time.minutes)}
          min={0}
          max={MINUTES_IN_A_DAY}
          step={5}
          value={time.minutes}
          style={{ '--filled': `${(100 * time.minutes) / MINUTES_IN_A_DAY}%` }}
          onInput={(event) => setMinutes(event.currentTarget.valueAsNumber)}
        />
        <label class="field">
          <TextInput
            label="Time of day"
            text={clockFace(time.minutes)}
            parse={readClock}
            whyNot={() => 'Type a time such as 15:30.'}
            onChange={setMinutes}
          />
        </label>
      </Row>
      <Slider
        label="North"
        value={place.north}
        range={[-180, 180]}
        min={-360}
        max={360}
        step={1}
        unit="°"
        onChange={(north) => setSun('North', { ...place, north })}
      />
      <p class="hint">
        The sun is {Math.abs(Math.round(elevation))}° {elevation < 0 ? 'below' : 'above'} the horizon. At 0°, north is
        along −Z.
      </p>
      <Disclosure title="Coordinates and time zone">
        {angle('latitude', 'Latitude', 90)}
        {angle('longitude', 'Longitude', 180)}
        <SelectField
          label="Time zone"
          value={place.zone ?? ''}
          options={Object.fromEntries(
            [...zones].map((zone) => [zone, zone.replaceAll('_', ' ') || `UTC${place.time.slice(-6)}`]),
          )}
          onChange={(zone) => setSun('Time zone', { ...place, zone })}
        />
      </Disclosure>
    </>
  );
}

export function SunFields({ source }: { readonly source: SkySource }): VNode {
  const { place, ...byAngles } = source;
  const change = (label: string, next: SkySource): void => editSettings(label, 'environment', { source: next });
  return (
    <>
      <Switch
        label="By place and time"
        value={place !== undefined}
        onChange={(on) => (on ? startNearby() : change('Sun', byAngles))}
      />
      {place ? (
        <PlaceFields place={place} />
      ) : (
        <>
          <Slider
            label="Sun height"
            value={source.elevation}
            range={[0, 90]}
            min={-10}
            step={1}
            unit="°"
            onChange={(elevation) => change('Sun height', { ...source, elevation })}
          />
          <Slider
            label="Sun bearing"
            value={source.azimuth}
            range={[0, 360]}
            min={-360}
            step={1}
            unit="°"
            onChange={(azimuth) => change('Sun bearing', { ...source, azimuth })}
          />
        </>
      )}
      <Slider
        label="Haze"
        value={source.turbidity}
        range={[1, 10]}
        step={0.1}
        onChange={(turbidity) => change('Haze', { ...source, turbidity })}
      />
    </>
  );
}
