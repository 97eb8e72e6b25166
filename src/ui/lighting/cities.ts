// Some places to set the sun by, so that their coordinates and time zones need not be looked up.
import type { SunPlace } from '../../scene/document.ts';

type City = Required<Pick<SunPlace, 'latitude' | 'longitude' | 'zone'>>;

const city = (latitude: number, longitude: number, zone: string): City => ({ latitude, longitude, zone });

export const CITIES: Readonly<Record<string, City>> = {
  Berlin: city(52.52, 13.4, 'Europe/Berlin'),
  'Buenos Aires': city(-34.6, -58.38, 'America/Buenos_Aires'),
  Cairo: city(30.04, 31.24, 'Africa/Cairo'),
  'Cape Town': city(-33.92, 18.42, 'Africa/Johannesburg'),
  Chicago: city(41.88, -87.63, 'America/Chicago'),
  Delhi: city(28.61, 77.21, 'Asia/Calcutta'),
  Dubai: city(25.2, 55.27, 'Asia/Dubai'),
  Lagos: city(6.52, 3.38, 'Africa/Lagos'),
  London: city(51.51, -0.13, 'Europe/London'),
  'Los Angeles': city(34.05, -118.24, 'America/Los_Angeles'),
  Madrid: city(40.42, -3.7, 'Europe/Madrid'),
  'Mexico City': city(19.43, -99.13, 'America/Mexico_City'),
  'New York': city(40.71, -74.01, 'America/New_York'),
  Paris: city(48.86, 2.35, 'Europe/Paris'),
  'São Paulo': city(-23.55, -46.63, 'America/Sao_Paulo'),
  Shanghai: city(31.23, 121.47, 'Asia/Shanghai'),
  Singapore: city(1.35, 103.82, 'Asia/Singapore'),
  Stockholm: city(59.33, 18.07, 'Europe/Stockholm'),
  Sydney: city(-33.87, 151.21, 'Australia/Sydney'),
  Tokyo: city(35.68, 139.69, 'Asia/Tokyo'),
};
