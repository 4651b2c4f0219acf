import { defineConfig } from 'vitest/config';

const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default defineConfig({
  test: {
    // Tests import the built package, and Node itself loads it, as it does for a user.
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
    testTimeout: 60_000,
    projects: [
      project('unit', { include: ['test/**/*.test.mjs'] }),
      project('package', { include: ['test/package.slow.mjs'] }),
      project('postgres', { include: ['test/credentials/postgres.slow.mjs'] }),
    ],
  },
});
