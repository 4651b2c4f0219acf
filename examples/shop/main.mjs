import { ConfigFinder } from 'confind';

const finder = new ConfigFinder({ name: 'shop', path: import.meta.dirname });

console.log(JSON.stringify(finder.load(), null, 2));
console.log(`\nMerged from:\n${finder.found().join('\n')}`);
