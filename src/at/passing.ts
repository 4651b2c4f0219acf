// Most directories of a repository hold nothing that a search looks for, and a climb only passes through them.

import path from 'node:path';
import { unlessRefused } from '../base/errors.js';
import { squeeze } from '../base/suggest.js';
import type { Context } from '../context/context.js';
import { listNames, statsOf, typedListing } from '../inputs/record.js';
import { hasKey, isHome } from '../locate/beyond.js';
import type { Settings } from '../options/settings.js';

const MANIFEST = /^package\.(?:json|yaml)$/i;

/**
 * Gives a function from a directory that holds nothing to its passage: the first directory above it that matters, and
 * what the rules of trust ask of a start. Climbs that have the same passage find the same.
 */
export function passageFinder(context: Context): (start: string) => string | undefined {
  const { settings, inputs } = context;
  if (settings.file || !settings.places?.includes('parents')) return () => undefined;
  const pattern = namesOfInterest(settings);
  const isOfInterest = (name: string): boolean => pattern.test(name);
  const ends = new Map<string, string>();

  const matters = (directory: string): boolean =>
    // An empty one may be what Docker left in place of a file, which `check()` reports.
    !typedListing(inputs, directory).names?.length ||
    listNames(inputs, directory, isOfInterest).some(
      (name) => !MANIFEST.test(name) || mayHaveKey(context, path.join(directory, name)),
    ) ||
    isHome(context, directory);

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
    const stats = statsOf(inputs, start);
    return end === start ? undefined : `${stats?.uid} ${stats?.mode} ${end}`;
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
