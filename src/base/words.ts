const lazy = {
  changeCase: (): typeof import('./change-case.js') => require('./change-case.js'),
};

/** change-case's Unicode patterns are slow to compile, and a name in one case needs none of them. */
const IN_ONE_CASE = /^(?:[a-z\d]+(?:_[a-z\d]+)*|[A-Z]+\d*(?:_[A-Z]+\d*)*)$/;

/** A name's words, in snake_case. */
export function wordsOf(name: string): string {
  return IN_ONE_CASE.test(name) ? name.toLowerCase() : lazy.changeCase().snakeCase(name);
}
