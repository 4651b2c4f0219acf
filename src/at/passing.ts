// Most directories of a repository hold nothing that a search looks for, and a climb only passes through them.

import path from 'node:path';
import { unlessRefused } from '../base/errors.js';
import { squeeze } from '../base/suggest.js';
import type { Context } from '../context/context.js';
import { realPath } from '../inputs/disk.js';
import type { Listing } from '../inputs/listings.js';
import { homeOfUser, isHome } from '../locate/home.js';
import type { Settings } from '../options/settings.js';

const lazy = {
  rc: (): typeof import('../locate/rc.js') => require('../locate/rc.js'),
};

const MANIFEST = /^package\.(?:json|yaml)$/i;

/** Gives a test for such a directory. `listingOf` must list none twice. */
export function passingTest(
  context: Context,
  listingOf: (directory: string) => Listing | undefined,
): (directory: string) => boolean {
  const { settings } = context;
  if (settings.file || !settings.places?.includes('parents')) return () => false;
  const ofInterest = namesOfInterest(settings);
  const home = homeOfUser(context);
  const nameOfHome = home && path.basename(realPath(home));

  return (directory) => {
    const [parent, name] = [path.dirname(directory), path.basename(directory)];
    const listing = listingOf(directory);
    if (!listing || parent === directory) return false;
    for (const each of listing.keys()) {
      const counts = MANIFEST.test(each) ? mayHaveKey(context, path.join(directory, each)) : ofInterest.test(each);
      if (counts) return false;
    }
    // Home ends a climb. Only a directory of its name can be it, or a link.
    const mayBeHome = name === nameOfHome || listingOf(parent)?.get(name) !== 'directory';
    return !mayBeHome || !isHome(context, directory);
  };
}

/** A manifest that is broken counts too, so that the search reports it. */
function mayHaveKey(context: Context, file: string): boolean {
  const { rc, name, given } = context.settings;
  if (!rc) return false;
  return [...new Set([name, given.name])].some(
    (each) => unlessRefused(() => lazy.rc().hasKey(context, file, String(each))) !== false,
  );
}

/** What a search, or `check()`, could take for a config file or for the end of the climb. */
function namesOfInterest({ name, given, rc }: Settings): RegExp {
  const beginnings = [
    String(name),
    String(given.name),
    ...(rc?.files ?? []).map((file) => file.replace(/[\\/*].*/, '')),
  ];
  // Whatever their letter case and separators.
  const loosely = (text: string): string =>
    Array.from(squeeze(text), (letter) => letter.replace(/\W/, '\\$&')).join('[-_. ]*');
  return new RegExp(`^(?:\\.git|\\.config)$|^[-_. ]*(?:${beginnings.map(loosely).join('|')})`, 'i');
}
