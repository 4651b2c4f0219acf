import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

// Node reads these certificates at each start, which takes longer than the start itself. Only npm needs them.
const { NODE_EXTRA_CA_CERTS = '' } = process.env;
delete process.env.NODE_EXTRA_CA_CERTS;

const hasCoverage = Boolean(process.env.NODE_V8_COVERAGE);

/** These start first, so that none runs alone at the end. Files that compute alternate with files that wait. */
const SLOW = [
  'together/at',
  'edit/turns',
  'watch/watch',
  'docs',
  'reload/providers',
  'together/reload',
  'base/limits',
  'costs',
  'cli/from',
  'cli/commands',
];

class SlowFirst extends BaseSequencer {
  async sort(files) {
    const slow = SLOW.flatMap((name) => files.filter(({ moduleId }) => moduleId.endsWith(`/test/${name}.test.ts`)));
    return [...new Set([...slow, ...(await super.sort(files))])];
  }
}

const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default defineConfig({
  test: {
    // Tests import the built package, and Node itself loads it, as it does for a user.
    server: { deps: { external: [/[\\/](dist|esm)[\\/]/] } },
    // Many tests wait for a file event or a child process, which leaves the processor free.
    maxWorkers: 3,
    sequence: { sequencer: SlowFirst },
    setupFiles: hasCoverage ? ['test/coverage.ts'] : [],
    // This only ends a test that hangs.
    testTimeout: 120_000,
    projects: [
      project('unit', {
        include: ['test/**/*.test.ts'],
        // Files share a process, so a test must undo what it changes there. Coverage is taken once for each process.
        isolate: hasCoverage,
        // Property tests make much garbage, which a large young generation collects less often.
        execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64'],
      }),
      project('package', { include: ['test/package.slow.ts'], env: { NODE_EXTRA_CA_CERTS } }),
      project('etcd', { include: ['test/etcd.slow.ts'] }),
      project('databases', { include: ['test/credentials/databases.slow.ts'] }),
    ],
  },
});
