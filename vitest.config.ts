// Runs the tests that need no page. Those in tests/images, tests/command and tests/package run the built command.
import { defineConfig, mergeConfig } from 'vitest/config';
import { sharedConfig } from './config/shared.ts';
import { checkedKernels } from './tests/support/devices/checked-kernels.ts';

export default mergeConfig(
  sharedConfig(),
  defineConfig({
    plugins: [checkedKernels()],
    test: {
      include: ['tests/**/*.test.ts'],
      maxWorkers: '100%',
      testTimeout: 180_000,
      hookTimeout: 300_000,
      server: { deps: { inline: [/EXRLoader/, /\?separate$/] } },
    },
  }),
);
