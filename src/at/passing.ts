// Most directories of a repository hold nothing that a search looks for, and a climb only passes through them.

import path from 'node:path';
import { unlessRefused } from '../base/errors.js';
import { squeeze } from '../base/suggest.js';
import { type Context, createContext } from '../context/context.js';
import { realPathOf } from '../inputs/record.js';
import { hasKey, homeOfUser, isSameDirectory } from '../locate/beyond.js';
import type { Settings } from '../options/settings.js';
import type { SharedRecord } from './record.js';

const MANIFEST = /^package\.(?:json|yaml)$/i;

/** Gives a function from a directory to the first one above it that matters, or to undefined if it matters itself. */
export function passageFinder(settings: Settings, shared: SharedRecord): (start: string) => string | undefined {
  if (settings.file || !settings.places?.includes('parents')) return () => undefined;
  const pattern = namesOfInterest(settings);
  const ends = new Map<string, string>();

  const context = createContext(settings, shared.forLoad());
  /** A climb may end in these, though they hold nothing. */
  const lasts = [homeOfUser(context) ?? [], settings.rc?.stopAt ?? []].flat();
  const namesOfLasts = lasts.map((last) => path.basename(realPathOf(context.inputs, last)));

  function matters(directory: string): boolean {
    // An empty one may be what Docker left in place of a file, which `check()` reports.
    const { names } = shared.listing(directory);
    if (!names?.length) return true;
    const counts = (name: string): boolean => !MANIFEST.test(name) || mayHaveKey(context, path.join(directory, name));
    if (names.some((name) => pattern.test(name) && counts(name))) return true;
    // Only a directory of the same name can be one of those, or a link.
    const name = path.basename(directory);
    const mayBeLast =
      namesOfLasts.includes(name) || !shared.listing(path.dirname(directory)).types?.get(name)?.isDirectory();
    return mayBeLast && lasts.some((last) => isSameDirectory(context, directory, last));
  }

  function firstThatMatters(directory: string): string {
    let end = ends.get(directory);
    if (end === undefined) {
      const parent = path.dirname(directory);
      end = parent === directory || matters(directory) ? directory : firstThatMatters(parent);
      ends.set(directory, end);
    }
    return end;
  }

  return (start) => {
    const end = firstThatMatters(start);
    return end === start ? undefined : end;
  };
}

/** A manifest that is broken counts too, so that the search reports it. */
function mayHaveKey(context: Context, file: string): boolean {
  const { rc, name, rawOptions } = context.settings;
  if (!rc) return false;
  return [...new Set([name, rawOptions.name])].some(
    (each) => unlessRefused(() => hasKey(context, file, String(each))) !== false,
  );
}

/** What a search, or `check()`, could take for a config file or for the end of the climb. */
function namesOfInterest({ name, rawOptions, rc }: Settings): RegExp {
  const beginnings = [
    String(name),
    String(rawOptions.name),
    ...(rc?.files ?? []).map((file) => file.replace(/[\\/*].*/, '')),
  ];
  // Whatever their letter case and separators.
  const loosely = (text: string): string =>
    Array.from(squeeze(text), (letter) => letter.replace(/\W/, '\\$&')).join('[-_. ]*');
  return new RegExp(`^(?:\\.git|\\.config)$|${MANIFEST.source}|^[-_. ]*(?:${beginnings.map(loosely).join('|')})`, 'i');
}
