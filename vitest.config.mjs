import { defineConfig } from 'vitest/config';

const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default defineConfig({
  test: {
    // Tests import the built package, and Node itself loads it, as it does for a user.
    server: { deps: { external: [/[\\/](dist|esm)[\\/]/] } },
    // Many tests wait for a file event or a child process, which leaves the processor free.
    maxWorkers: 3,
    setupFiles: process.env.NODE_V8_COVERAGE ? ['test/coverage.ts'] : [],
    testTimeout: 60_000,
    projects: [
      project('unit', { include: ['test/**/*.test.ts'] }),
      project('package', { include: ['test/package.slow.ts'] }),
      project('etcd', { include: ['test/etcd.slow.ts'], testTimeout: 120_000 }),
      project('databases', { include: ['test/credentials/databases.slow.ts'] }),
    ],
  },
});
