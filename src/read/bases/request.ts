// How a base is to be read.

import path from 'node:path';
import { extensionOf } from '../../base/paths.js';
import type { Context } from '../../context/context.js';
import { realPathOf } from '../../inputs/record.js';
import { knownExtensions } from '../../options/targets.js';
import { AUTO_OR_YAML, type FileRequest } from '../request.js';

/** `asker` is the request of the file that names it. */
export function requestForBase(context: Context, file: string, asker: FileRequest): FileRequest {
  const { place, strangersFile, at, derived, atTop, within } = asker;
  const inherited = { place, strangersFile, at, derived, atTop, within };
  return { ...inherited, ...asRcFile(context, file), isDependency: isDependency(context, file, asker) };
}

/** How an rc file of this name would be read. */
function asRcFile({ settings }: Context, file: string): FileRequest {
  if (path.basename(file) === 'package.json') return { file, pick: settings.name };
  const extension = extensionOf(file);
  return extension && knownExtensions(settings.loaders).includes(extension) ? { file } : { file, format: AUTO_OR_YAML };
}

/** An application may itself be installed, with its config and the bases of that. Those are no dependencies of it. */
function isDependency({ inputs }: Context, file: string, asker: FileRequest): boolean {
  const home = installedPackageOf(realPathOf(inputs, file));
  return !!home && (!!asker.isDependency || home !== installedPackageOf(realPathOf(inputs, asker.file)));
}

function installedPackageOf(file: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/s.exec(file)?.[0];
}
