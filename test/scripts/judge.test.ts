import { expect, test } from 'vitest';
import { failure, jail, load, project, saying } from '../jail.js';

const main = { 'shop.yaml': 'port: 1' };
const RAN = 'throw new Error("ran");';

test.each([
  ['js', 'const bad = /[/*?]/;\nmodule.exports = { port: 2 /* dev */ };'],
  ['js', 'const quote = /"/, t = `${`}`}`; exports.port = 2; // "'],
  ['js', 'Object.assign(exports, { port: 2 })'],
  ['ts', 'const bad = /`/;\nexport default { port: 2 }; // `'],
])('an export is seen in .%s: %s', (extension, text) => {
  expect(load({ ...main, [`shop_local.${extension}`]: text })).toEqual({ port: 2 });
});

test.each([
  ['shop_local.js', `${RAN} const r = /module.exports = 1/, t = \`\${\`export default\`}\`;`],
  ['shop_local.mjs', `${RAN} const exports = {}; exports.a = 1;`],
  ['shop_local.ts', `${RAN} export {};`],
  ['shop.mjs', `${RAN} export const port = 2;`],
  ['shop.js', 'render(<App />)'],
  ['shop.js', '// nothing yet'],
])('%s is passed over: %s', (name, text) => {
  const shop = jail({ ...main, [name]: text }).finder();
  expect([shop.load(), shop.found().length]).toEqual([{ port: 1 }, 1]);
});

test.each([
  ['ts', 'export defualt { port: 2 };', 'syntax error'],
  ['js', 'const a = {', 'syntax error'],
  ['mjs', 'export const port = 2;', 'no default export'],
  ['cjs', 'module.export = { port: 2 };', 'exports nothing'],
  ['cjs', 'exports = { port: 2 };', 'exports nothing'],
])('a local .%s script that means to export is PARSE, unrun: %s', (extension, text, reason) => {
  const shop = jail({ ...main, [`shop_local.${extension}`]: `${RAN}\n${text}` }).finder();
  expect(failure(() => shop.load())).toMatchObject({
    code: 'PARSE',
    file: saying('shop_local'),
    message: saying(reason),
  });
  expect(shop.find()).toHaveLength(2);
});

test.each([RAN, '', '#!/bin/node\nexport default {}'])(
  'a script that was config is PARSE when it becomes %j',
  (text) => {
    const { finder, write } = jail({ ...main, 'shop.mjs': 'export default { v: 1 }' });
    const shop = finder();
    shop.load();
    write('shop.mjs', text);
    expect(failure(() => shop.reload())).toMatchObject({
      code: 'PARSE',
      message: saying('no longer be read as config'),
    });
  },
);

test('an empty local script is {}, and a declaration file is never config', () => {
  const files = { 'd/x.d.ts': 'declare const x: 1; export default x', 'shop_local.ts': '/* nothing */\n' };
  const shop = jail(files).finder({ sources: ['d'] });
  expect([shop.load(), shop.found()]).toEqual([{}, [saying('shop_local.ts')]]);
  expect(failure(() => load(files, { file: 'd/x.d.ts' })).code).toBe('FORMAT');
});

test.each(['bin/backup.cjs', 'bin/backup'])('the path of the running program %s means its directory', (program) => {
  const code = `console.log(new (require(${JSON.stringify(project)}).ConfigFinder)({ name: 'backup', path: __filename }).load())`;
  expect(jail({ [program]: code, 'bin/backup.yaml': 'keep: 7' }).node([program]).stdout).toBe('{ keep: 7 }\n');
});

test('an ES module that pm2 imports is the running program too', () => {
  const { node, at } = jail({
    'launch.cjs': 'import(process.env.pm_exec_path)',
    'shop.mjs': `import { ConfigFinder } from ${JSON.stringify(`${project}/esm/index.mjs`)};
      console.log(new ConfigFinder({ name: 'shop' }).load()); export default { isApp: true }`,
    'shop.yaml': 'a: 1',
  });
  expect(node(['launch.cjs'], { env: { pm_exec_path: at('shop.mjs') } }).stdout).toBe('{ a: 1 }\n');
});

test.each([
  ['shop.js', '[]'],
  ['dist/shop.js', '[]'],
  ['other.js', "[ 'near-miss' ]"],
])('while %s runs, shop.ts gives the problems %s', (program, problems) => {
  const { node, write, preamble } = jail({ 'shop.ts': 'console.log(1 as number);\n' });
  write(
    program,
    `${preamble} console.log(new confind.ConfigFinder({ name: 'shop' }).check().map(({ kind }) => kind));`,
  );
  expect(node([program]).stdout).toBe(`${problems}\n`);
});
