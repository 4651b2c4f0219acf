// The differences that are meant. Each has the version that made it, words from its line in CHANGELOG.md, and a test
// of a difference from differences.mjs. The test names the input and how the result changes, so that it excuses no other.
// It is given the `program` of programs.mjs, the `label` of the step, the sights `old` and `now` of stage.mjs, the
// `keys` at which their values differ, and `what` differs, such as 'another value' or 'INVALID became success'.

import { DESCRIBED } from './schemas.mjs';
import { setupOf } from './source.mjs';

const isAtOrBelow = (key, above) => `${key}.`.startsWith(`${above}.`);
const valueAt = (data, key) => key.split('.').reduce((holder, part) => holder?.[part], data);
const hasFile = ({ files }, role) => files.some((file) => file.role === role);
const hasOption = ({ options }, name) => options.some((option) => option.name === name);

/** The variables and flags, with those that a later step sets. */
const variablesOf = ({ variables, steps }) => [...variables, ...steps.filter(({ kind }) => kind === 'export')];
const isSetByVariable = (program, key) => variablesOf(program).some((variable) => isAtOrBelow(key, variable.key));

/** A union, as Effect makes of an optional section, has its issue at the section. */
const holdsVariable = (program, key) => variablesOf(program).some((variable) => isAtOrBelow(variable.key, key));

/** Those, and the texts that `set` is given with `parse`. */
const textsOf = (program) => [...variablesOf(program), ...program.steps.filter(({ kind }) => kind === 'parse')];

/** Whether the values differ only at these keys, at sections above them, or where a transform or `finalize` puts them. */
function differsOnlyAt(changed, { keys, label, program }) {
  const lettersOf = (key) =>
    key
      .replace(/[^a-z]/gi, '')
      .toLowerCase()
      .replace('verbosity', 'loglevel');
  const isChanged = (key) =>
    changed.map(lettersOf).some((each) => each.startsWith(lettersOf(key)) || lettersOf(key).startsWith(each));
  const isConfig = ['load', 'reload', 'edited', 'at', 'masked'].includes(label);
  return changed.length > 0 && (!isConfig || hasOption(program, 'finalize') || keys.every(isChanged));
}

const EDIT_KINDS = ['set', 'parse', 'unset', 'call'];

/** The step of the edit whose result, bytes or config differ. */
function editOf({ program, label, stepsBefore }) {
  if (![...EDIT_KINDS, 'bytes', 'edited'].includes(label)) return {};
  const done = [...stepsBefore, { label }].filter((step) => EDIT_KINDS.includes(step.label));
  return program.steps.filter(({ kind }) => EDIT_KINDS.includes(kind))[done.length - 1];
}

/** Whether the files are the same once `plain` has been applied to each text, which it gets with its file's name. */
function areAlikeAs(plain, { label, old, now }) {
  const rest = ({ value }) => JSON.stringify(Object.entries(value).map(([name, text]) => plain(text, name)));
  return label === 'bytes' && rest(old) === rest(now);
}

const differsOnlyIn = (pattern, difference) => areAlikeAs((text) => text.replace(pattern, ''), difference);

/** Whether the files differ only in the order of this one's characters, and maybe in its blank lines. */
const isRearranged = (file, difference) =>
  areAlikeAs((text, name) => (name === file ? [...text.replace(/\n+/g, '\n')].sort() : text), difference);

const macrosIn = (data) => JSON.stringify(data).split(/__\w+\(|__inherit__|__unset__|\$\{|var: /).length - 1;
const changesLess = ({ old, now }) => now.value?.changed?.length < old.value?.changed?.length;

/** Whether the edit sets a mapping or a list, in a program whose files may have a macro or a reference there. */
function setsOverMacro(difference) {
  const { call = '', value } = editOf(difference);
  return (
    macrosIn(setupOf(difference.program).texts) + macrosIn(difference.program) > 0 &&
    (call.includes('finder.get(') || Array.isArray(value))
  );
}

const joinsLists = (program) =>
  hasOption(program, 'arrays') || (hasOption(program, 'markers') && JSON.stringify(program).includes('__inherit__'));

const masksIn = ({ value }) => JSON.stringify(value ?? '').split('********').length;
const masksMore = ({ label, old, now }) => label === 'masked' && masksIn(now) > masksIn(old);

/** Each has a pattern for a line of consumers.mjs in place of a test. */
export const TYPE_CORRECTIONS = [
  {
    version: '0.4.0',
    says: 'also in a type that is recursive through a list',
    consumer: /config: Readonly<.*json: Json/,
  },
  {
    version: '0.4.0',
    says: 'The keys of `Frozen<Partial<T>>` are known only once `T` is',
    consumer: /Partial<T>>\).*(?:\.db|\{ port, |config: Config)/,
  },
];

export const CORRECTIONS = [
  {
    version: '0.5.0',
    says: 'The password of a URL in such a key is hidden',
    explains: (difference) => masksMore(difference) && difference.program.sample === 'a URL without its space',
  },
  {
    version: '0.5.0',
    says: 'report three more values as `suspect-value`',
    explains: ({ program, label, old, now }) =>
      /^suspect |^a password without its space/.test(program.sample) &&
      (label === 'check' && !old.code
        ? now.value
            ?.filter((problem) => !old.value.includes(problem))
            .every((problem) => problem.startsWith('suspect-value')) && now.value.length > old.value.length
        : now.problems?.some(({ kind }) => kind === 'suspect-value')),
  },
  {
    version: '0.5.0',
    says: 'A byte-order mark at the start of a later line',
    explains: (difference) =>
      (difference.program.sample === 'joined YAML files' && difference.now.code === 'PARSE') ||
      (difference.program.sample === 'joined INI files' && differsOnlyAt(['host', 'port'], difference)),
  },
  {
    version: '0.5.0',
    says: 'in which every line is `name: value` is `PARSE`',
    explains: ({ program, label, now }) =>
      (program.sample === 'YAML in a conf file' && now.code === 'PARSE') ||
      (program.sample === 'conf with one colon' && label === 'unset' && now.code === 'WRITE'),
  },
  {
    version: '0.5.0',
    says: 'is `false`, and no longer a truthy text',
    explains: (difference) =>
      difference.program.sample === 'INI with unspaced comments' && differsOnlyAt(['skipAuth', 'port'], difference),
  },
  {
    version: '0.5.0',
    says: 'an index means the item that `get` gives',
    explains: (difference) => /'plugins\.\d'/.test(editOf(difference).call) && joinsLists(difference.program),
  },
  {
    version: '0.5.0',
    says: 'So is one of a list that `var` or `include` gives',
    explains: (difference) =>
      difference.program.sample === 'values from var' &&
      difference.now.code === 'WRITE' &&
      !!editOf(difference).call?.startsWith("set('plugins.1'"),
  },
  {
    version: '0.5.0',
    says: 'the keys of a record are exact in their letter case',
    explains: (difference) =>
      /'env\.(?:HTTP_PROXY|Work)'/.test(editOf(difference).call) && !!difference.program.schema?.fields.env,
  },
  {
    version: '0.5.0',
    says: 'keeps the macros and references that still give its values',
    explains: (difference) =>
      setsOverMacro(difference) &&
      (difference.label === 'bytes' ? macrosIn(difference.now) > macrosIn(difference.old) : changesLess(difference)),
  },
  {
    version: '0.5.0',
    says: 'An edit may run `filter` and `finalize` a few more times',
    explains: (difference) =>
      difference.what === 'more calls' &&
      (setsOverMacro(difference) || (difference.label === 'parse' && difference.now.code === 'INVALID')),
  },
  {
    version: '0.5.0',
    says: 'Under `keyCase`, its keys keep their spelling and comments',
    explains(difference) {
      const { call = '', key, kind } = editOf(difference);
      const setsMapping = call.startsWith("set('db', {") || (kind === 'set' && key === 'env');
      const isKept = difference.label === 'bytes' || changesLess(difference);
      return setsMapping && hasOption(difference.program, 'keyCase') && isKept;
    },
  },
  {
    version: '0.5.0',
    says: 'each part of a key that is given as a list stays one key',
    explains(difference) {
      const [wasWhole, isWhole] = [difference.old, difference.now].map(({ value }) =>
        /eu\.example\.org/.test(JSON.stringify(value)),
      );
      const isMended = difference.label === 'bytes' ? isWhole && !wasWhole : difference.label === 'call';
      return isMended && !!editOf(difference).call?.includes("'eu.example.org'], 'x', { parse");
    },
  },
  {
    version: '0.5.0',
    says: '`items[0]` is `WRITE` where `items` is a list',
    explains: (difference) => difference.now.code === 'WRITE' && !!editOf(difference).call?.includes('plugins[0]'),
  },
  {
    version: '0.5.0',
    says: 'After an edit by a finder of `at`, its parent starts afresh',
    explains: (difference) => difference.label === 'call' && editOf(difference).call.startsWith("at('.').set("),
  },
  {
    version: '0.5.0',
    says: 'a text that has `?` or starts with `:` is quoted',
    explains: (difference) => differsOnlyIn(/['"](?=pg:)|(?<=\?ssl=1)['"]/g, difference),
  },
  {
    version: '0.5.0',
    says: 'set over a TOML date or time stays one',
    explains: (difference) => differsOnlyIn(/"(?=07:00:00)|(?<=07:00:00)"/g, difference),
  },
  {
    version: '0.5.0',
    says: '`#:schema` stays the first line',
    explains: (difference) =>
      difference.program.sample === 'TOML with #:schema' && isRearranged('shop.toml', difference),
  },
  {
    version: '0.5.0',
    says: 'comments like `//x` and `/* x */` move with their items',
    explains: (difference) =>
      difference.program.sample === 'JSON with comments in a list' && isRearranged('shop.jsonc', difference),
  },
  {
    version: '0.5.0',
    says: 'a comma inside braces does not split',
    explains: (difference) =>
      differsOnlyAt(
        textsOf(difference.program)
          .filter(({ text }) => /\{js,ts\}|__ENV\(ABSENT,/.test(text))
          .map(({ key }) => key),
        difference,
      ) && /\{js,ts\}|ABSENT,x/.test(JSON.stringify([difference.now, editOf(difference)])),
  },
  {
    version: '0.5.0',
    says: 'finds a key that the schema looks for',
    explains(difference) {
      const { schema } = difference.program;
      if (!schema || DESCRIBED.includes(schema.library)) return false;
      const isSpeltOtherwise = ({ key, way = '' }) =>
        /[A-Z]/.test(key) || (key.includes('.') && way.includes('single'));
      const wasLost = ({ key, text }) =>
        String(valueAt(difference.old.value, key)) !== text || valueAt(difference.now.value, key) !== undefined;
      const named = textsOf(difference.program).filter(
        (each) =>
          (schema.fields[each.key] || schema.refinement?.replace('?', '').includes(each.key)) &&
          each.way !== 'mapped' &&
          wasLost(each),
      );
      // A section that the name makes gets its defaults too.
      const placeOf = ({ key, text }) => {
        const [section] = key.split('.');
        return text === '' || valueAt(difference.old.value, section) === undefined ? section : key;
      };
      return differsOnlyAt(named.filter(isSpeltOtherwise).map(placeOf), difference);
    },
  },
  {
    version: '0.5.0',
    says: 'A `false` or a `0` is no longer read as text to get past another fault',
    explains: ({ program, what }) =>
      what === 'success became INVALID' &&
      (program.schema?.refinement || hasOption(program, 'finalize')) &&
      textsOf(program).some(({ text }) => /^(?:false|0|no)$/i.test(text)),
  },
  {
    version: '0.5.0',
    says: 'may run a few more times where a variable is read again',
    explains: ({ program, what, old, now }) =>
      what === 'more calls' && program.schema && old.calls.finalize > 1 && old.calls.filter === now.calls.filter,
  },
  {
    version: '0.5.0',
    says: 'Inside a mapping in `flags`',
    explains(difference) {
      const nested = difference.program.variables.filter(({ key, way }) => way === 'nested flag' && key.includes('.'));
      return differsOnlyAt(
        nested.map(({ key }) => key),
        difference,
      );
    },
  },
  {
    version: '0.5.0',
    says: '`SHOP_FEATURES__darkMode` makes the key `darkMode`',
    explains: (difference) =>
      differsOnlyAt(
        difference.program.variables
          .filter(({ key, way }) => way === 'variable in camel case' && /[A-Z]/.test(key))
          .map(({ key }) => key),
        difference,
      ),
  },
  {
    version: '0.5.0',
    says: 'may have `export default` or `module.exports` in a string of several lines',
    explains: ({ program, old }) => program.sample?.startsWith('JavaScript in a') && old.code === 'PARSE',
  },
  {
    version: '0.4.0',
    says: "Where the schema refuses a variable's value, its text and its reading as INI are now tried",
    explains: ({ program, what, old }) =>
      what === 'INVALID became success' &&
      old.problems.length > 0 &&
      old.problems.every(({ key = '' }) => isSetByVariable(program, key) || holdsVariable(program, key)),
  },
  {
    version: '0.4.0',
    says: 'may run several times in a load whose variables the schema refuses at first',
    explains: ({ program, what, old, now }) =>
      what === 'more calls' &&
      old.calls.filter === now.calls.filter &&
      program.schema &&
      variablesOf(program).length > 0,
  },
  {
    version: '0.4.0',
    says: 'may be set both in `.env` and in the real environment',
    explains: ({ program, old }) =>
      old.code === 'ENV' &&
      program.variables.some(
        ({ key, way }) =>
          way === '.env' &&
          program.schema?.fields[key] &&
          variablesOf(program).some((other) => other.key === key && other.way !== '.env'),
      ),
  },
  {
    version: '0.4.0',
    says: '`explain` may give an overridden variable as its text',
    explains: ({ program, label, old, now }) =>
      label === 'explain' &&
      program.schema &&
      old.value?.length === now.value?.length &&
      old.value?.every(
        ({ value }, n) => String(value) === String(now.value[n].value) || (n > 0 && now.value[n].variable),
      ),
  },
  {
    version: '0.4.0',
    says: 'A secret that `finalize` splits or parses is masked',
    explains: ({ program, label, keys, now }) =>
      label === 'masked' && hasOption(program, 'finalize') && keys.join() === 'host' && now.value.host === '********',
  },
  {
    version: '0.4.0',
    says: 'an unknown key in an installed preset',
    explains: ({ program, label, old, now }) =>
      (hasFile(program, 'installedPreset') || program.sample?.startsWith('an installed')) &&
      (label === 'check'
        ? old.value?.every((problem) => now.value?.includes(problem) || problem.startsWith('unknown-key'))
        : old.problems?.some(({ kind, file }) => kind === 'unknown-key' && file.includes('node_modules'))),
  },
  {
    version: '0.4.0',
    says: 'and so is `password:hunter2`',
    explains: (difference) => masksMore(difference) && difference.program.sample === 'a password without its space',
  },
  {
    version: '0.4.0',
    says: 'A value like `token:read` is masked',
    explains: (difference) => masksMore(difference) && difference.program.sample === 'a scope',
  },
  {
    version: '0.4.0',
    says: 'JavaScript in an rc file without an extension is `PARSE`',
    explains: ({ program, now }) => program.sample === 'an rc file that is JavaScript' && now.code === 'PARSE',
  },
  {
    version: '0.4.0',
    says: 'as an ES module it has no `__dirname`',
    explains: ({ program, keys, label }) =>
      program.sample === 'an installed ES preset with __dirname' && (keys.includes('host') || label === 'explain'),
  },
];
