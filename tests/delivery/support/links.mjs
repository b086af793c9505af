// Finds the relative links of a Markdown page that lead to no file, or to no heading.
import fs from 'node:fs';
import path from 'node:path';
import { read, repository } from './system.mjs';

const textOutsideBlocks = file => read(file).replace(/^```[\s\S]*?^```/gm, '');

/** The anchor that GitHub gives to a heading. */
const anchorOf = heading =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

const anchorsOf = file => [...textOutsideBlocks(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));

function targetExists(page, link) {
  const [name, anchor] = link.split('#');
  const target = path.resolve(repository, path.dirname(page), name || path.basename(page));
  return fs.existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
}

export function brokenLinksOf(page) {
  const links = [...textOutsideBlocks(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => link);
  return links.filter(link => !targetExists(page, link));
}
