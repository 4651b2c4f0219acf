import util from 'node:util';
import { ConfigError, messageOf } from '../base/errors.js';
import { absolutePath, workingDirectory } from '../base/paths.js';
import { nearestWord, suggest } from '../base/suggest.js';
import type { Driver } from '../formats/driver.js';
import { WRITABLE } from '../formats/write.js';
import { look } from '../inputs/disk.js';
import type { Options } from '../options/types.js';

const [text, texts, flag] = [{ type: 'string' }, { type: 'string', multiple: true }, { type: 'boolean' }] as const;

/** The flags that are an option of the same name. */
const PLAIN = {
  path: texts,
  file: text,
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
  markers: flag,
  extends: flag,
  'fold-components': flag,
} as const;

/** The flags that may stand beside --from. */
const OWN = {
  from: text,
  in: text,
  strict: flag,
  schema: text,
  set: texts,
  output: { ...text, short: 'o' },
  reveal: flag,
  help: { ...flag, short: 'h' },
  version: { ...flag, short: 'v' },
} as const;

const FLAGS = {
  ...PLAIN,
  source: texts,
  rc: flag,
  'rc-only': flag,
  'rc-files': texts,
  'stop-at': text,
  extensions: texts,
  driver: texts,
  'no-macros': flag,
  'env-prefix': text,
  'no-env-prefix': flag,
  'env-map': texts,
  'env-files': flag,
  dotenv: flag,
  'dotenv-file': texts,
  'dotenv-expand': flag,
  secrets: texts,
  opaque: texts,
  profile: texts,
  'node-env': flag,
  places: texts,
  loader: texts,
  ...OWN,
} as const;

const NAMES = ['show', 'get', 'explain', 'files', 'check', 'watch', 'set', 'unset'] as const;

export interface Request {
  readonly command: (typeof NAMES)[number];
  /** With `from`, only `strict` and `flags`. */
  readonly options: Options;
  /** The module that has the program's finder. */
  readonly from: string | undefined;
  readonly key: string | undefined;
  readonly value: string | undefined;
  /** The file that `set` and `unset` change. */
  readonly where: string | undefined;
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
  const { output = 'json', reveal = false, schema, from, strict, set } = values;
  if (values.output && command !== 'show') throw usage('--output goes with show');
  if (values.in !== undefined && command !== 'set' && command !== 'unset') throw usage('--in goes with set and unset');
  if (!WRITABLE.includes(output)) throw usage(`unknown output ${output}; ${suggest(output, WRITABLE)}`);
  const extra = from === undefined ? undefined : Object.keys(values).find((name) => !(name in OWN));
  if (extra) throw usage(`--${extra} does not go with --from, which takes all options from the program`);

  const value = command === 'set' ? words.pop() : undefined;
  const { name, key } = readWords(command, words, values);
  return {
    command,
    options: from === undefined ? optionsOf(name, values) : { strict, flags: set },
    from,
    key,
    value,
    where: values.in,
    output,
    reveal,
    schema,
  };
}

/** NAME may be left out where the flags say what to read, and the KEY of explain may always be. */
function readWords(
  command: Request['command'],
  words: readonly string[],
  values: Flags['values'],
): { name?: string; key?: string } {
  const { from, file, source, path = [] } = values;
  const isDirectory = (given: string): boolean => look(absolutePath(workingDirectory(), given)).kind === 'directory';
  const namesFiles = (from ?? file ?? source) !== undefined || path.length > 0;
  const lacksName = (): boolean =>
    (from ?? file ?? source) === undefined && (path.length === 0 || path.some(isDirectory));
  const needsKey = ['get', 'set', 'unset'].includes(command);
  const hasKey = needsKey || (command === 'explain' && words.length > (lacksName() ? 1 : 0));
  const [name, surplus] = hasKey ? words.slice(0, -1) : words;
  const key = hasKey ? words.at(-1) : undefined;

  const isNameRight = from === undefined ? name !== undefined || namesFiles : name === undefined;
  if (isNameRight && surplus === undefined && (key !== undefined || !hasKey)) return { name, key };
  const keyWord = command === 'set' ? ' KEY VALUE' : needsKey ? ' KEY' : command === 'explain' ? ' [KEY]' : '';
  throw usage(`usage: confind ${command}${from === undefined ? ` NAME${keyWord}` : `${keyWord} --from MODULE`}`);
}

type Flags = ReturnType<typeof util.parseArgs<{ options: typeof FLAGS; allowPositionals: true }>>;

function optionsOf(name: string | undefined, values: Flags['values']): Options {
  const camelCase = (flag: string): string => flag.replace(/-(.)/g, (_, first) => first.toUpperCase());
  const plain = Object.entries(values).filter(([flag]) => flag in PLAIN);
  const items = (lists: string[] | undefined): string[] | undefined => lists?.flatMap((list) => list.split(','));
  const options: Options = {
    ...Object.fromEntries(plain.map(([flag, value]) => [camelCase(flag), value])),
    name,
    rc:
      values['rc-only'] || values['rc-files'] || values['stop-at'] !== undefined
        ? { only: values['rc-only'], files: items(values['rc-files']), stopAt: values['stop-at'] }
        : values.rc,
    sources: values.source,
    flags: values.set,
    extensions: items(values.extensions),
    places: items(values.places) as Options['places'],
    profile: items(values.profile) ?? values['node-env'],
    dotenv: values['dotenv-expand']
      ? { files: values['dotenv-file'], expand: true }
      : (values['dotenv-file'] ?? values.dotenv),
    secrets: items(values.secrets),
    opaque: items(values.opaque),
    loaders: pairsOf('--loader', '.cfg=ini', values.loader),
    driver: values.driver && toDriver(values.driver),
    macros: !values['no-macros'],
    required: true,
  };
  const map = pairsOf('--env-map', 'PORT=port', values['env-map']);
  const overrides = {
    prefix: values['no-env-prefix'] ? (false as const) : values['env-prefix'],
    map,
    files: values['env-files'],
  };
  if (Object.values(overrides).some((value) => value !== undefined)) options.envOverrides = overrides;
  return options;
}

function pairsOf(flag: string, example: string, pairs: string[] | undefined): Record<string, string> | undefined {
  const entries = pairs?.map((pair) => /^([^=]+)=(.+)$/.exec(pair)?.slice(1));
  if (entries?.includes(undefined)) throw usage(`${flag} takes a pair such as ${example}`);
  return entries && Object.fromEntries(entries as string[][]);
}

function parseFlags(args: string[]): Flags {
  try {
    return util.parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '(.*?)'/.exec(messageOf(error))?.[1];
    if (!unknown) throw usage(messageOf(error).replaceAll('\n', ' '));
    const near = nearestWord(unknown, Object.keys(FLAGS));
    // It may be a password.
    const what = args.includes('set') ? '(put -- before a VALUE that starts with -)' : unknown;
    throw usage(`unknown flag ${what}${near ? `; did you mean --${near}?` : ''}`);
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
