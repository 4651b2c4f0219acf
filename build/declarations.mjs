import path from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

/**
 * An entry's declarations as one file, with only what its public types need. A type that is private to that file is
 * spelt out in a consumer's own declarations, where one that another file exports would be an error: "cannot be named".
 */
export function joinDeclarations(from, to) {
  const compilerOptions = { module: 'node20', lib: ['es2023'], types: ['node'], skipLibCheck: true };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: path.resolve('package.json'),
    configObject: {
      projectFolder: path.resolve(),
      mainEntryPointFilePath: from,
      compiler: { overrideTsconfig: { compilerOptions, files: [from] } },
      dtsRollup: { enabled: true, untrimmedFilePath: to },
      newlineKind: 'lf',
    },
  });
  const messageCallback = (message) => {
    message.handled = message.logLevel === 'info';
  };
  if (!Extractor.invoke(config, { messageCallback }).succeeded)
    throw new Error(`the declarations of ${from} cannot be joined`);
}
