import util from 'node:util';
import { ConfigError, messageOf } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import type { Driver } from '../formats/driver.js';
import { WRITABLE } from '../formats/write.js';
import type { Options } from '../options/types.js';

export const HELP = `confind finds, merges and explains an application's configuration.

Commands
  show NAME [--output json|yaml|toml] [--reveal]   the merged config
  get NAME KEY                                     one value, never masked; a string is bare
  explain NAME KEY [--reveal]                      who set the key, and what that hid
  files NAME                                       the files, in merge order; near misses on stderr
  check NAME [--schema MODULE] [--strict]          does it load, and what is probably a mistake?
  watch NAME [--reveal]                            a line for each change

Where to look
  --path PATH            a directory, file or stem; repeatable (default: here)
  --file FILE            exactly this file; NAME may then be left out
  --source SOURCE        one more file, glob or directory; repeatable
  --rc                   also the nearest .NAMErc, NAME.config.js or key in package.json
  --exact-name           do not lower the case of NAME
  --local-suffix WORD    read NAME_WORD.* instead of NAME_local.*
  --no-local             read no local files
  --env-lookup PREFIX    also try $PREFIX_CONFIG; repeatable
  --no-env               ignore $NAME_CONFIG and the other $NAME_… variables
  --extensions LIST      search only these, as in yaml,json

How to read
  --format FORMAT        the format of --file, or auto
  --encoding LABEL       for files that are not UTF-8, as in windows-1252
  --driver SETTING       a parser option, as in conf.autoTrue or ini.coerce=false; repeatable
  --key-case CASE        camel or snake
  --arrays RULE          replace or append

What to expand
  --no-macros            leave __HOME__ and the like as they are
  --path-to DIR          what __HOME__ stands for
  --directives           follow var, include, underlay and overlay
  --interpolate          replace \${a.b}
  --env-overrides        let $NAME_DB__PORT set db.port
  --env-prefix PREFIX    the same, with another prefix

  --strict               exit 1 for what is probably a mistake, too

  -h, --help   -v, --version

Secrets are masked unless --reveal is given.
Exit status: 0; 1 for a config problem or no file found; 2 for a usage error.`;

const [text, texts, flag] = [{ type: 'string' }, { type: 'string', multiple: true }, { type: 'boolean' }] as const;

/** The flags that are an option of the same name. */
const PLAIN = {
  path: texts,
  file: text,
  rc: flag,
  strict: flag,
  'exact-name': flag,
  'local-suffix': text,
  'no-local': flag,
  'env-lookup': texts,
  'no-env': flag,
  format: text,
  encoding: text,
  'key-case': text,
  arrays: text,
  'path-to': text,
  directives: flag,
  interpolate: flag,
  'env-overrides': flag,
} as const;

const FLAGS = {
  ...PLAIN,
  source: texts,
  extensions: texts,
  driver: texts,
  'no-macros': flag,
  'env-prefix': text,
  output: text,
  reveal: flag,
  schema: text,
  help: { ...flag, short: 'h' },
  version: { ...flag, short: 'v' },
} as const;

const NAMES = ['show', 'get', 'explain', 'files', 'check', 'watch'] as const;

export interface Request {
  readonly command: (typeof NAMES)[number];
  readonly options: Options;
  readonly key: string;
  readonly output: string;
  readonly reveal: boolean;
  readonly schema: string | undefined;
}

export function parseCommandLine(argv: string[]): Request | 'help' | 'version' {
  const { values, positionals } = parseFlags(argv);
  const [word, ...words] = positionals;
  if (values.help || word === 'help') return 'help';
  if (values.version) return 'version';

  const command = NAMES.find((name) => name === word);
  if (!command) throw usage(`${word ? `unknown command ${word}` : 'no command'}; ${suggest(word ?? '', NAMES)}`);
  const needsKey = command === 'get' || command === 'explain';
  const key = needsKey ? words.pop() : '';
  const nameless = values.file ?? values.path ?? values.source;
  if (key === undefined || words.length > 1 || (words.length === 0 && !nameless)) {
    throw usage(`usage: confind ${command} NAME${needsKey ? ' KEY' : ''}`);
  }
  const { output = 'json', reveal = false, schema } = values;
  if (values.output && command !== 'show') throw usage('--output goes with show');
  if (schema && command !== 'check') throw usage('--schema goes with check');
  if (!WRITABLE.includes(output)) throw usage(`unknown output ${output}; ${suggest(output, WRITABLE)}`);

  const plain = Object.entries(values).filter(([name]) => name in PLAIN);
  const options: Options = {
    ...Object.fromEntries(
      plain.map(([name, value]) => [name.replace(/-(.)/g, (_, first) => first.toUpperCase()), value]),
    ),
    name: words[0],
    sources: values.source,
    extensions: values.extensions?.flatMap((list) => list.split(',')),
    driver: values.driver && toDriver(values.driver),
    macros: !values['no-macros'],
    required: true,
  };
  if (values['env-prefix'] !== undefined) options.envOverrides = { prefix: values['env-prefix'] };
  return { command, options, key, output, reveal, schema };
}

type Flags = ReturnType<typeof util.parseArgs<{ options: typeof FLAGS; allowPositionals: true }>>;

function parseFlags(args: string[]): Flags {
  try {
    return util.parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '(.*?)'/.exec(messageOf(error))?.[1];
    if (!unknown) throw usage(messageOf(error).replaceAll('\n', ' '));
    throw usage(
      `unknown flag ${unknown}; ${suggest(
        unknown,
        Object.keys(FLAGS).map((name) => `--${name}`),
      )}`,
    );
  }
}

function toDriver(settings: string[]): Driver {
  const driver: Record<string, Record<string, boolean>> = Object.create(null);
  for (const setting of settings) {
    const [, format, name, value] = /^(\w+)\.(\w+)(?:=(true|false))?$/.exec(setting) ?? [];
    if (!format || !name) throw usage(`--driver ${setting} is not like conf.autoTrue or ini.coerce=false`);
    driver[format] = { ...driver[format], [name]: value !== 'false' };
  }
  return driver;
}

function usage(reason: string): ConfigError {
  return new ConfigError('OPTION', reason);
}
