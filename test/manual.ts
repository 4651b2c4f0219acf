import fs from 'node:fs';
import path from 'node:path';

export function pagesIn(root) {
  const pages = fs.readdirSync(path.join(root, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  return ['README.md', 'CHANGELOG.md', ...pages.map((name) => path.join('docs', name))];
}

/** The links of the manual under `root` whose file or heading is not there. */
export function brokenLinks(root) {
  const textOf = (page) => fs.readFileSync(path.join(root, page), 'utf8');
  const isBroken = (page, file, anchor) => {
    const target = file ? path.join(path.dirname(page), file) : page;
    if (!fs.existsSync(path.join(root, target))) return true;
    return (
      anchor &&
      !textOf(target)
        .toLowerCase()
        .replace(/[^\w\s#-]/g, '')
        .replaceAll(' ', '-')
        .includes(`#-${anchor}\n`)
    );
  };
  return pagesIn(root).flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, file, anchor]) => isBroken(page, file, anchor))
      .map(([link]) => `${page}: ${link}`),
  );
}
