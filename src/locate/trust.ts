// Whose files count above the start of a climb. The start itself is trusted, because the user chose it.

import path from 'node:path';
import { ConfigError } from '../base/errors.js';
import { resolveFrom } from '../base/paths.js';
import type { Context } from '../context/context.js';
import { formatOf } from '../formats/table.js';
import { kindOf, statsOf } from '../inputs/record.js';
import { formatNameOf } from '../options/settings.js';
import type { FoundItem } from '../read/layers.js';
import type { FileRequest } from '../read/request.js';
import { type Search, startSearch } from './search.js';
import { pathsOf } from './starts.js';

const OPEN_TO_ALL = 0o002;
const STICKY = 0o1000;

/** The search as it goes on in a directory above `start`, or undefined if that directory is to be skipped. */
export function searchAbove(search: Search, directory: string, start: string): Search | undefined {
  const { inputs, passedOver } = search;
  if (kindOf(inputs, directory) !== 'directory') return undefined;
  if (!isExposed(search, directory, start)) return { ...search, vet: (request) => vetInClosed(search, request, start) };

  const isProject = ['.git', 'package.json'].some((name) => kindOf(inputs, path.join(directory, name)) !== 'missing');
  if (isProject && !hasBit(search, directory, STICKY))
    return { ...search, vet: (request) => vetInExposed(search, request, directory, start) };
  passedOver.push({ file: directory, role: undefined, reason: 'everyone may write to that directory' });
  return undefined;
}

/**
 * Whether anyone could have put a file there, as into /tmp. On WSL's mounts, and in some checkouts for CI, every
 * directory is open and none is sticky, so that tells nothing. Nor does the mode on Windows.
 */
function isExposed(search: Search, directory: string, start: string): boolean {
  if (process.platform === 'win32' || !hasBit(search, directory, OPEN_TO_ALL)) return false;
  if (hasBit(search, directory, STICKY)) return true;
  search.judgedByStart.push(directory);
  return !hasBit(search, start, OPEN_TO_ALL);
}

function hasBit({ inputs }: Context, file: string, bit: number): boolean {
  return (Number(statsOf(inputs, file)?.mode) & bit) !== 0;
}

/** Another user's script is passed over. Their data is read, and may lead to no script. */
function vetInClosed(search: Search, request: FileRequest, start: string): FileRequest | undefined {
  const { file, role } = request;
  if (!isStrangers(search, file, path.dirname(file), start)) return request;
  if (!formatOf(formatNameOf(search.settings, file))?.runs) return { ...request, strangersFile: file };
  search.passedOver.push({ file, role, reason: 'it belongs to another user', isForeign: true });
  return undefined;
}

/** Anyone could have made a `.config` there too, so only the owner of `directory` itself counts. */
function vetInExposed(search: Search, request: FileRequest, directory: string, start: string): FileRequest | undefined {
  const { file, role } = request;
  if (!isStrangers(search, file, directory, start)) return request;
  search.passedOver.push({ file, role, reason: 'it belongs to another user, and everyone may write to its directory' });
  return undefined;
}

/** Whether it belongs neither to root, nor to us, nor to the owner of `directory` or of the start. */
function isStrangers({ inputs, judgedByStart }: Search, file: string, directory: string, start: string): boolean {
  const ownerOf = (each: string): number | undefined => statsOf(inputs, each)?.uid;
  if ([undefined, 0, ownerOf(directory)].includes(ownerOf(file)) || ownerOf(file) === ownUser(file)) return false;
  judgedByStart.push(file);
  return ownerOf(file) !== ownerOf(start);
}

function ownUser(file: string): number | undefined {
  try {
    return process.geteuid?.();
  } catch (cause) {
    const reason = "it may be another user's; to tell, Deno needs --allow-sys=uid";
    throw new ConfigError('UNREADABLE', reason, { file }, { cause });
  }
}

/** A .env file lies in the app directory, which a climb may have found. Undefined if it is not to be read. */
export function vetDotenv(context: Context, file: string): FileRequest | undefined {
  const start = pathsOf(context)[0] ?? resolveFrom(context.settings.cwd, '.');
  const directory = path.dirname(file);
  const isAbove = !context.settings.pathTo && start.startsWith(path.join(directory, path.sep)) && start !== directory;
  return isAbove ? searchAbove(startSearch(context), directory, start)?.vet?.({ file }) : { file };
}

/** If a variable from another user's .env file has steered the search, it has led to all that was found. */
export function withSteering({ dotenv, notes }: Context, items: FoundItem[]): FoundItem[] {
  const used = Array.from(notes.usedVariables, ({ file }) => file);
  const strangersFile = dotenv?.strangersFiles.find((file) => used.includes(file));
  return strangersFile ? items.map((item) => ('file' in item ? { ...item, strangersFile } : item)) : items;
}
