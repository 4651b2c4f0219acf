// Edit shop.yaml or shop_local.json while this runs.
import { ConfigFinder } from 'confind';

const finder = new ConfigFinder({ name: 'shop', path: import.meta.dirname });

const watcher = finder.watch(
  ({ config, changed }) => console.log(`changed ${changed.join(', ')}; log level: ${config.log.level}`),
  { onError: (error) => console.error(`${error.message}\nkeeping the last good config`) },
);
process.once('SIGINT', () => watcher.close());

console.log(`log level: ${finder.get('log.level')}; watching ${finder.found().join(' and ')}`);
