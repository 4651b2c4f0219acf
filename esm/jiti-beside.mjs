// jiti would add 1.7 MB to a user's bundle, for rare syntax alone. So a bundler with the `module` condition gets this file
// in its place, which looks for it beside the program.
export function createJiti(...args) {
  const requireBeside = process.getBuiltinModule('node:module').createRequire(process.argv[1]);
  return requireBeside('jiti').createJiti(...args);
}
