import fs from 'node:fs';
import path from 'node:path';

export function pagesIn(root) {
  const pages = fs.readdirSync(path.join(root, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  return ['README.md', 'CHANGELOG.md', ...pages.map((name) => path.join('docs', name))];
}

/** The relative links of these pages. Each `target` is a path from `root`. */
export function linksIn(root, pages = pagesIn(root)) {
  return pages.flatMap((page) =>
    Array.from(
      fs.readFileSync(path.join(root, page), 'utf8').matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g),
      ([link, file, anchor]) => ({ page, link, anchor, target: file ? path.join(path.dirname(page), file) : page }),
    ),
  );
}

/** The links whose file or heading is not there. */
export function brokenLinks(root, pages = pagesIn(root)) {
  const hasHeading = (file, anchor) =>
    fs
      .readFileSync(file, 'utf8')
      .toLowerCase()
      .replace(/[^\w\s#-]/g, '')
      .replaceAll(' ', '-')
      .includes(`#-${anchor}\n`);
  return linksIn(root, pages)
    .filter(({ target, anchor }) => {
      const file = path.join(root, target);
      return !fs.existsSync(file) || (anchor && !hasHeading(file, anchor));
    })
    .map(({ page, link }) => `${page}: ${link}`);
}
