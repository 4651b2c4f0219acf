import path from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

function configOf({ from, to }) {
  const compilerOptions = { module: 'node20', lib: ['es2023'], types: ['node'], skipLibCheck: true };
  return ExtractorConfig.prepare({
    packageJsonFullPath: path.resolve('package.json'),
    configObject: {
      projectFolder: path.resolve(),
      mainEntryPointFilePath: from,
      compiler: { overrideTsconfig: { compilerOptions, files: [from] } },
      dtsRollup: { enabled: true, untrimmedFilePath: to },
      newlineKind: 'lf',
    },
  });
}

/**
 * Each entry's declarations as one file, with only what its public types need. A type that is private to that file is
 * spelt out in a consumer's own declarations, where one that another file exports would be an error: "cannot be named".
 */
export function joinDeclarations(entries) {
  const configs = entries.map(configOf);
  // With one compiler for all entries, Node's types are read once.
  const additionalEntryPoints = configs.map((config) => config.mainEntryPointFilePath);
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
  const messageCallback = (message) => {
    message.handled = message.logLevel === 'info';
  };
  for (const config of configs) {
    if (!Extractor.invoke(config, { compilerState, messageCallback }).succeeded)
      throw new Error(`the declarations of ${config.mainEntryPointFilePath} cannot be joined`);
  }
}
