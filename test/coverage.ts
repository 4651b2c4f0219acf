// Vitest ends its workers in a way that leaves V8 no time to write what it counted.
import v8 from 'node:v8';
import { afterAll } from 'vitest';

afterAll(() => v8.takeCoverage());

// The reporter preloads a module of its own in each process, which tests of what is loaded would see.
delete process.env.NODE_OPTIONS;
