export type Environment = Readonly<Record<string, string | undefined>>;

/** On Windows, `Shop_Port` is `SHOP_PORT`. */
export function plainName(variable: string): string {
  return process.platform === 'win32' ? variable.toUpperCase() : variable;
}

export function variablePrefix(name: string): string {
  return name.replaceAll('::', '_').toUpperCase().replace(/\W/g, '_');
}

/** A copy of Windows' environment no longer ignores case by itself: it has `ProgramData`, and no `PROGRAMDATA`. */
export function otherSpelling(env: Environment, name: string): string {
  if (process.platform !== 'win32') return name;
  return Object.keys(env).find((each) => plainName(each) === plainName(name)) ?? name;
}
