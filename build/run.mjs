// Runs the bundler and writes the type declarations. In a fresh clone it installs them first.
import { execSync } from 'node:child_process';
import fs from 'node:fs';

process.chdir(`${import.meta.dirname}/..`);
const run = (command) => execSync(command, { stdio: [0, 2, 2] });
if (!fs.existsSync('node_modules/rolldown')) run('npm ci --include=dev --ignore-scripts');

const { build } = await import('rolldown');
await build((await import('../rolldown.config.mjs')).default);
fs.chmodSync('dist/cli/main.js', 0o755);

const { joinDeclarations } = await import('./declarations.mjs');
run('node node_modules/typescript/bin/tsc --emitDeclarationOnly --outDir dist/types');
const entries = ['index', 'credentials/index'];
joinDeclarations(entries.map((entry) => ({ from: `dist/types/${entry}.d.ts`, to: `dist/${entry}.d.ts` })));
fs.rmSync('dist/types', { recursive: true });
