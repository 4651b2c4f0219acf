export * from '../dist/credentials/index.js';
