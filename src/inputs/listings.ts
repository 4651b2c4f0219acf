// Directories as a snapshot sees them: each is listed once, with the kinds of its entries, which saves a system call
// for each file and directory in it.

import fs from 'node:fs';

/** `other` is a link, among others. */
export type Listing = ReadonlyMap<string, 'file' | 'directory' | 'other'>;

/** Gives a function from a path to its listing, or to undefined if it cannot be listed. */
export function createLister(): (directory: string) => Listing | undefined {
  const listings = new Map<string, Listing | undefined>();
  return (directory) => {
    if (!listings.has(directory)) listings.set(directory, list(directory));
    return listings.get(directory);
  };
}

function list(directory: string): Listing | undefined {
  try {
    const listing = new Map();
    for (const entry of fs.readdirSync(directory, { withFileTypes: true })) {
      listing.set(entry.name, entry.isFile() ? 'file' : entry.isDirectory() ? 'directory' : 'other');
    }
    return listing;
  } catch {
    // If it matters, the search finds out why.
    return undefined;
  }
}
