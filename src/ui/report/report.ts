// The text for a bug report: this browser, what the renderer is doing, and how it got there.
import { version } from '../../../package.json';
import { fatalFault, journal, sceneInfo, status } from '../state/renderer.ts';

export function diagnosticReport(): string {
  const now = status.peek();
  const facts = {
    Version: `Raystep ${version}, ${new URL(import.meta.url).pathname.split('/').at(-1)}`,
    Browser: navigator.userAgent,
    Cores: navigator.hardwareConcurrency,
    'Cross-origin isolated': crossOriginIsolated,
    'Service worker': navigator.serviceWorker?.controller?.state ?? 'none',
    Window: `${innerWidth} x ${innerHeight} at ${devicePixelRatio}x`,
    'Back end': now?.backend ? `${now.backend}${now.software ? ', emulated' : ''}, threads: ${now.threads}` : 'none',
    State: fatalFault.peek() ?? now?.phase,
    Picture:
      now && `${now.width} x ${now.height}, ${now.samples} samples, ${Math.round(now.pathsPerSecond)} paths a second`,
    Triangles: sceneInfo.peek()?.triangles,
  };
  const lines = Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : [`${name}: ${value}`]));
  return [...lines, '', ...journal()].join('\n');
}
