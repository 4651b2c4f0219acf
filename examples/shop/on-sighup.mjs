// Edit shop_local.json, then send this process SIGHUP.
import { ConfigFinder } from 'confind';

const finder = new ConfigFinder({ name: 'shop', path: import.meta.dirname });

process.on('SIGHUP', () => {
  try {
    const before = finder.load();
    console.log(finder.reload() === before ? 'nothing changed' : `log level: ${finder.get('log.level')}`);
  } catch (error) {
    console.error(`${error.message}\nkeeping the last good config`);
  }
});

console.log(`log level: ${finder.get('log.level')}; reload with: kill -HUP ${process.pid}`);

// Stands for the server that would keep a real program alive.
setInterval(() => {}, 60_000);
