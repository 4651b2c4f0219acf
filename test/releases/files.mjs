// The texts of config files. They are written by other packages or by hand, never by confind.

import { stringify as toToml } from 'smol-toml';
import { stringify as toYaml } from 'yaml';

const isMapping = (value) => value !== null && typeof value === 'object' && !Array.isArray(value);
const json = (data) => JSON.stringify(data, null, 2);
const withoutNulls = (data) => JSON.parse(JSON.stringify(data, (_, value) => value ?? undefined));

/** A format without types, from how it writes a value and a section. A list repeats its key. */
const untyped = (line, section) =>
  function write(data) {
    const entries = Object.entries(withoutNulls(data));
    const values = entries.filter(([, value]) => !isMapping(value));
    const sections = entries.filter(([, value]) => isMapping(value));
    return [
      ...values.flatMap(([key, value]) => [value].flat().map((item) => line(key, item))),
      ...sections.map(([key, value]) => section(key, write(value))),
    ].join('');
  };

const xmlElements = untyped(
  (key, value) => `<${key}>${value}</${key}>\n`,
  (key, text) => `<${key}>\n${text}</${key}>\n`,
);

/** By extension. Comments are there for edits to keep. */
export const FORMATS = {
  yaml: (data) => `# settings\n${toYaml(data).replace(/: \d+$/m, '$& # why')}`,
  json: (data) => `${json(data)}\n`,
  toml: (data) => `# settings\n${toToml(withoutNulls(data))}\n`,
  yml: (data) => toYaml(data, { collectionStyle: 'flow' }),
  jsonc: (data) => `// settings\n${json(data).replace(/,\n/, ', // why\n')}\n`,
  ini: untyped(
    (key, value) => `${key} = ${value}\n`,
    (key, text) => `\n; section\n[${key}]\n${text}`,
  ),
  conf: untyped(
    (key, value) => `${key} ${value}\n`,
    (key, text) => `# section\n<${key}>\n${text}</${key}>\n`,
  ),
  xml: (data) => `<config>\n${xmlElements(data)}</config>\n`,
  cjs: (data) => `module.exports = ${json(data)};\n`,
  mjs: (data) => `export default () => (${json(data)});\n`,
  ts: (data) => `const config: object = ${json(data)};\nexport default config;\n`,
};

/** How an editor may have saved a text. */
export const SAVINGS = {
  windows: (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  unended: (text) => text.trimEnd(),
};

const installed = (name, text) => ({
  '.shoprc.json': '{"extends": "shop-config-odd"}',
  'node_modules/shop-config-odd/package.json': `{"name": "shop-config-odd", "main": "${name}"}`,
  [`node_modules/shop-config-odd/${name}`]: text,
});

/** Kinds of input that no writer above gives: the files of each, the options that it needs, and the version that has those. */
export const SAMPLES = {
  'YAML with aliases': { files: { 'shop.yaml': 'base: &b { maxIdle: 1 }\ndb:\n  <<: *b\n  readOnly: yes\n' } },
  'YAML with a block': { files: { 'shop.yaml': 'host: |\n  a\n  b\nport: 0x10\nmaxAge: 2030-01-01\n' } },
  'broken YAML': { files: { 'shop_local.yaml': 'port: [1\n' } },
  'an empty file': { files: { 'shop_local.yaml': '' } },
  'a near miss': { files: { 'shop.local.yaml': 'port: 1\n' } },
  'a misspelt key': { files: { 'shop_local.yaml': 'prot: 1\nlogLevl: x\n' } },
  'a password without its space': { files: { 'shop.yaml': 'db: { password:hunter2 }\n' } },
  'a scope': { files: { 'shop.yaml': 'host: token:read\n' } },
  'a TOML time': { files: { 'shop.toml': 'host = 06:00:00\nmaxAge = 2030-01-01T00:00:00Z\n' } },
  'TOML with #:schema': { files: { 'shop.toml': '#:schema s.json\n[db]\nmaxIdle = 1\n' } },
  'JSON with comments in a list': { files: { 'shop.jsonc': '{"plugins": [\n  /* b */\n  "b",\n  //a\n  "a"\n]}\n' } },
  'INI with comments': { files: { 'shop.ini': 'port = 80 ; why\nhost = a #b\nskipAuth = False\n[db]\nmaxIdle: 2\n' } },
  'conf with a here-document': { files: { 'shop.conf': 'host <<END\n  a\n  END\nport = 1 # why\n' } },
  'INI with unspaced comments': {
    files: { 'shop.ini': 'skipAuth = false ;for now\nport = 80 ;usual\nhost = 1 #ccc\n' },
  },
  'YAML in a conf file': { files: { 'shop.conf': 'host: a\nport: 80\n' } },
  'conf with one colon': { files: { 'shop.conf': 'host: a\nport 80\n' } },
  'joined YAML files': { files: { 'shop.yaml': 'host: a\n\uFEFFport: 1\n' } },
  'joined YAML documents': { files: { 'shop.yaml': 'host: a\n\uFEFF---\nport: 1\n' } },
  'joined INI files': { files: { 'shop.ini': 'host =\n\uFEFFport = 1\n' } },
  'a colon without its space': { files: { 'shop_local.yaml': 'host: a\nport:2\n' } },
  'INI of many kinds': {
    files: {
      'shop.ini':
        'host = "a ; b"\nplugins[] = a\nplugins[] = 2\nquick\n[remote "origin"]\nurl: http://h/?x=1\n[db main]\ntext = """a\nb"""\nlist = a\n  b\nlong = a \\\nb\n',
    },
  },
  'conf of many kinds': {
    files: {
      'shop.conf':
        'host "a # b"\nplugins [ a ]\n/* why */\n<site eu>\n  port 80\n  port 443\n</site>\ncolour \\#fff\nlong a \\\n b\n<<include db.conf>>\n',
      'db.conf': '<db>\nmaxIdle = 2\n</db>\n',
    },
  },
  'conf with sections': { files: { 'shop.conf': 'port = 1 #why\n[db]\nmaxIdle = 2 ;why\nreadOnly\n' } },
  'TOML of many kinds': {
    files: { 'shop.toml': "db.maxIdle = 1_000\nhost = '''\na'''\nid = 9007199254740993\n[[sites]]\nenv = { a = 1 }\n" },
  },
  'JSON5 of many kinds': {
    files: { 'shop.json5': "{ port: 0x10, host: 'a\\\nb', id: 9007199254740993, plugins: [.5,], }" },
  },
  'YAML of many kinds': {
    files: { 'shop.yaml': 'port: 0640\n1.10: ~\nhost: >-\n  a\n  b\n---\nplugins: [\na]\nport: 2\n' },
  },
  'XML of many kinds': {
    files: {
      'shop.xml': '<c port="1"><site name="eu" a="&lt;"/><site name="us">b</site><host><![CDATA[1]]></host></c>',
    },
  },
  'Perl data': { files: { 'shop.pl': '{ port => 2 * 40, plugins => [qw(a b)], db => { password => \'a\' . "b" } }' } },
  'a .env file of many kinds': {
    since: '0.4.0',
    files: {
      '.env':
        'E=\nA=a\nexport SHOP_HOST=${E:-x}/${E-y}/${A:+z}/${PW} # why\nSHOP_LOG_LEVEL="a\\nb"\nSHOP_NOTE=\'${A}\'\nSHOP_PORT=1\n',
      '.env.local': 'SHOP_PORT=${SHOP_PORT}0\n',
    },
    options: { dotenv: '{ expand: true }', envOverrides: 'true' },
  },
  'namesakes in a union': {
    since: '0.4.0',
    files: { 'shop_local.yaml': 'plugins: [{ name: a, level: 3 }, [b, { level: 4 }], c]\n' },
    options: { arrays: "'union'", defaults: "{ plugins: ['b', { name: 'a', level: 1 }, { name: 'a', level: 2 }] }" },
  },
  'directives of many kinds': {
    files: {
      'shop.yaml':
        'base: { a: 1, maxIdle: 1 }\ndb: { underlay: { var: base }, overlay: { a: 2 }, a: 3, url: "${.a}$${x}" }\n',
    },
    options: { directives: 'true', interpolate: 'true' },
  },
  'sources of many kinds': {
    since: '0.2.0',
    files: {
      'conf.d/1.yaml': 'port: 1',
      'conf.d/2.json': '{"port": 2}',
      'tree/db/pool.toml': 'max = 1',
      pw: 'hunter2\n',
    },
    options: { sources: "['conf.d/*', 'tree', { file: 'pw', format: 'text', at: 'db.password' }]" },
  },
  'suspect INI': { files: { 'shop_local.ini': 'port = 8080 #usual\n' } },
  'suspect braces': { files: { 'shop_local.yaml': 'db: { maxIdle:2 }\n' } },
  'suspect reference': { files: { 'shop_local.yaml': 'host: ${PW:-none}\n' }, options: { interpolate: 'true' } },
  'a URL without its space': { files: { 'shop.yaml': 'db: { url:pg://me:hunter2@h }\n' } },
  includes: {
    files: { 'shop.yaml': 'db: { include: db.json, maxIdle: 2 }\n', 'db.json': '{"readOnly": true}' },
    options: { directives: 'true' },
  },
  'values from var': {
    files: {
      'shop.yaml': 'host: __ENV(PW)__\nlist: [a, b]\nplugins: { var: list }\ndb: { password: { var: host } }\n',
    },
    options: { directives: 'true' },
  },
  'a script with an import': {
    files: {
      'shop.ts': "import { port } from './port';\nexport default { port };\n",
      'port.ts': 'export const port = 1;',
    },
  },
  'an rc file that is JavaScript': { files: { '.shoprc': 'module.exports = { port: 1 };\n' }, options: { rc: 'true' } },
  'JavaScript in a TOML string': {
    files: { '.shoprc': 'host = """\nexport default 1\n"""\n' },
    options: { rc: 'true' },
  },
  'JavaScript in a comment': {
    files: { '.shoprc': '{\n/*\nexport default\n*/\n"port": 1 }' },
    options: { rc: 'true' },
  },
  'JavaScript in a here-document': {
    files: { '.shoprc': 'port 1\nhost <<END\nmodule.exports = 1\nEND\n' },
    options: { rc: 'true' },
  },
  'an installed ES preset with __dirname': {
    since: '0.3.0',
    files: installed('index.mjs', 'export default { host: typeof __dirname };'),
    options: { rc: 'true', extends: 'true' },
  },
};
