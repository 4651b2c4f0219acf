// Lets Node 20 run the manual's TypeScript programs, as later versions do by themselves.
import fs from 'node:fs';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

if (isMainThread && !process.features.typescript) register(import.meta.url);

export async function load(url, context, next) {
  if (!url.endsWith('.mts')) return next(url, context);
  const { transform } = await import('sucrase');
  const { code } = transform(fs.readFileSync(new URL(url), 'utf8'), {
    transforms: ['typescript'],
    disableESTransforms: true,
  });
  return { format: 'module', source: code, shortCircuit: true };
}
