#!/usr/bin/env node
// A small linter: `tidy [--ci] [--config FILE] [PATH…]` checks each file by the config that is nearest to it.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { ConfigError, ConfigFinder } from 'confind';
import { z } from 'zod';

const { values: flags, positionals } = parseArgs({
  options: { ci: { type: 'boolean' }, config: { type: 'string' } },
  allowPositionals: true,
});

const finder = new ConfigFinder({
  name: 'tidy',
  file: flags.config,
  rc: { only: true, files: ['package.json', '.tidyrc', '.tidyrc.*', 'tidy.config.*'] },
  places: ['parents'],
  extends: true,
  arrays: 'append', // a config adds plugins to those of its presets
  context: { ci: flags.ci ?? false },
  opaque: ['plugins.*'],
  macros: false,
  schema: z.object({
    width: z.int().default(80),
    extensions: z.array(z.string()).default([]),
    plugins: z
      .array(z.custom((plugin) => typeof plugin?.check === 'function', 'a plugin needs a check function'))
      .default([]),
  }),
});

function* filesIn(target) {
  if (!fs.statSync(target).isDirectory()) return yield target;
  for (const name of fs.readdirSync(target).sort()) {
    if (!name.startsWith('.') && name !== 'node_modules') yield* filesIn(path.join(target, name));
  }
}

function* findingsIn(file) {
  const { width, extensions, plugins } = finder.at(file).load();
  if (!extensions.includes(path.extname(file))) return;
  for (const [index, line] of fs.readFileSync(file, 'utf8').split(/\r?\n/).entries()) {
    const findings = [line.length > width && `longer than ${width}`, ...plugins.map((plugin) => plugin.check(line))];
    for (const finding of findings.filter(Boolean)) yield `${file}:${index + 1}: ${finding}`;
  }
}

// A set, so that a broken config is reported once for all the files below it.
const report = new Set();
for (const file of (positionals.length > 0 ? positionals : ['.']).flatMap((target) => [...filesIn(target)])) {
  try {
    for (const finding of findingsIn(file)) report.add(finding);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    report.add(error.message);
  }
}
for (const line of report) console.log(line);
process.exitCode = report.size > 0 ? 1 : 0;
