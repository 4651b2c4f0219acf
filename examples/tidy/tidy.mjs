#!/usr/bin/env node
// A small linter: `tidy [--ci] [--watch] [--config FILE] [PATH…]` checks each file by the config that is nearest to it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { ConfigError, ConfigFinder } from 'confind';
import picomatch from 'picomatch';
import { z } from 'zod';

const { values: flags, positionals } = parseArgs({
  options: { ci: { type: 'boolean' }, watch: { type: 'boolean' }, config: { type: 'string' } },
  allowPositionals: true,
});

const isPlugin = (plugin) => typeof plugin === 'string' || typeof plugin?.check === 'function';

const settings = z.object({
  width: z.int(),
  extensions: z.array(z.string()),
  plugins: z.array(z.custom(isPlugin, 'a plugin is a name, or has a check function')),
});

// A config adds plugins and overrides to those of its presets. A plugin's name counts once.
const merging = { arrays: { plugins: 'union', overrides: 'append' }, opaque: ['**.plugins.*'], macros: false };

const finder = new ConfigFinder({
  name: 'tidy',
  file: flags.config,
  rc: { only: true, files: ['package.json', '.tidyrc', '.tidyrc.*', 'tidy.config.*'] },
  places: ['parents'],
  extends: true,
  ...merging,
  context: { ci: flags.ci ?? false },
  // A plugin's name is resolved from the file that wrote it, so a preset can bring its own plugins.
  filter(data, file) {
    const find = (plugin) => (typeof plugin === 'string' ? createRequire(file).resolve(plugin) : plugin);
    for (const part of [data, data.overrides].flat())
      if (Array.isArray(part?.plugins)) part.plugins = part.plugins.map(find);
  },
  defaults: { width: 80, extensions: [], plugins: [], overrides: [] },
  schema: settings.extend({ overrides: z.array(settings.partial().extend({ files: z.string().min(1) })) }),
});

function* filesIn(target) {
  if (!fs.statSync(target).isDirectory()) return yield target;
  for (const name of fs.readdirSync(target).sort()) {
    if (!name.startsWith('.') && name !== 'node_modules') yield* filesIn(path.join(target, name));
  }
}

// Globs are relative to the config that was found, also those of its presets. Later overrides win.
function configOf(file) {
  const nearest = finder.at(file);
  const { overrides, ...base } = nearest.load();
  const relative = path.relative(path.dirname(nearest.found().at(-1) ?? '.'), file);
  const fitting = overrides.filter(({ files }) => picomatch.isMatch(relative, files));
  // A second finder merges them by the same rules, and checks the result.
  const sources = [base, ...fitting.map(({ files, ...rest }) => rest)].map((data) => ({ data }));
  return new ConfigFinder({ ...merging, sources, schema: settings }).load();
}

async function loadPlugin(plugin) {
  return typeof plugin === 'string' ? (await import(pathToFileURL(plugin).href)).default : plugin;
}

async function* findingsIn(file) {
  const { width, extensions, plugins } = configOf(file);
  if (!extensions.includes(path.extname(file))) return;
  const loaded = await Promise.all(plugins.map(loadPlugin));
  for (const [index, line] of fs.readFileSync(file, 'utf8').split(/\r?\n/).entries()) {
    const findings = [line.length > width && `longer than ${width}`, ...loaded.map((plugin) => plugin.check(line))];
    for (const finding of findings.filter(Boolean)) yield `${file}:${index + 1}: ${finding}`;
  }
}

async function checkAll() {
  // A set, so that a broken config is reported once for all the files below it.
  const report = new Set();
  for (const file of (positionals.length > 0 ? positionals : ['.']).flatMap((target) => [...filesIn(target)])) {
    try {
      for await (const finding of findingsIn(file)) report.add(finding);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      report.add(error.message);
    }
  }
  for (const line of report) console.log(line);
  process.exitCode = report.size > 0 ? 1 : 0;
}

await checkAll();

// One watcher follows every config, preset and import. The files to check would need a watcher of the tool's own.
if (flags.watch) {
  finder.watchFiles(({ files }) => {
    console.log(`Changed: ${files.join(', ')}`);
    return checkAll();
  });
}
