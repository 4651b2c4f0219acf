#!/usr/bin/env node
import util from 'node:util';
import { ConfigError } from '../errors.js';
import { ConfigFinder } from '../finder.js';

const { values, positionals } = util.parseArgs({
  allowPositionals: true,
  options: { path: { type: 'string', multiple: true } },
});
const [command, name] = positionals;
try {
  if (command === 'show' && name) {
    console.log(JSON.stringify(new ConfigFinder({ name, path: values.path, required: true }).load(), null, 2));
  } else {
    console.error('usage: confind show NAME [--path DIR]');
    process.exitCode = 2;
  }
} catch (error) {
  if (!(error instanceof ConfigError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
