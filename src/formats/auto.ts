import { ConfigError } from '../base/errors.js';
import { isMapping } from '../base/tree.js';
import type { SourceText } from './source.js';

/** Strictest first: almost any text is a valid conf file. */
const ORDER = ['json', 'xml', 'toml', 'yaml', 'ini', 'conf'];

/** The first format that reads the text as a mapping, and that mapping. */
export function detect(
  given: SourceText,
  parse: (source: SourceText) => unknown,
): { source: SourceText; data: unknown } {
  const failures = new Map<string, ConfigError>();
  for (const format of ORDER) {
    // INI and conf would make nonsense of a broken JSON or XML file.
    const evident = /^\s*\{/.test(given.text) ? 'json' : /^\s*<\?xml/.test(given.text) ? 'xml' : '';
    if (format === 'ini' && failures.has(evident)) throw failures.get(evident);
    const source = { ...given, format };
    try {
      const data = parse(source);
      if (isMapping(data)) return { source, data };
    } catch (error) {
      if (!(error instanceof ConfigError) || error.code !== 'PARSE') throw error;
      failures.set(format, error);
    }
  }
  const reasons = [...failures].map(([format, { message }]) => `\n  as ${format}: ${message}`).join('');
  throw new ConfigError('PARSE', `no format reads this file as a mapping; name its format${reasons}`, given);
}
