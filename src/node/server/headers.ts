// The response headers and content security policies that the app is served with.

/** These make a page cross-origin isolated, which WebAssembly threads need. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
};

/**
 * The build also puts this in index.html, for hosts that send no headers. gpu.js runs in workers only, so the page
 * needs no eval.
 */
export const PAGE_POLICY = [
  "default-src 'self'",
  "img-src 'self' blob: data:",
  "connect-src 'self' blob:",
  "object-src 'none'",
  "frame-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/**
 * A worker obeys the policy that came with its own script. gpu.js compiles kernels with `new Function` and starts
 * threads from blobs.
 */
const WORKER_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'unsafe-eval'",
  "worker-src 'self' blob:",
  "connect-src 'self' blob: data:",
].join('; ');

export function appHeaders(extension: string): Record<string, string> {
  return {
    ...ISOLATION_HEADERS,
    'Content-Security-Policy': extension === '.js' ? WORKER_POLICY : `${PAGE_POLICY}; frame-ancestors 'none'`,
    'X-Content-Type-Options': 'nosniff',
  };
}
