export type Environment = Readonly<Record<string, string | undefined>>;

/** On Windows, `Shop_Port` is `SHOP_PORT`. */
export function plainName(variable: string): string {
  return process.platform === 'win32' ? variable.toUpperCase() : variable;
}

export function variablePrefix(name: string): string {
  return name.replaceAll('::', '_').toUpperCase().replace(/\W/g, '_');
}
