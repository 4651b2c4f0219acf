// `npm run coverage`: V8 counts in dist/, in every process that the tests start, and source maps lead back to src/.
export default {
  outputDir: 'coverage',
  reports: [
    ['console-details', { skipPercent: 100, metrics: ['statements', 'branches', 'functions'] }],
    'v8',
    'console-summary',
  ],
  entryFilter: { '**/node_modules/**': false, '**/dist/vendor/**': false, '**/dist/**': true },
  sourceFilter: { '**/node_modules/**': false, '**/src/**': true },
};
