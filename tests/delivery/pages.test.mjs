// Runs the commands of each page in docs/, in a scratch copy of the repository, and checks the links of every page.
// README.md and docs/install.md build the program, so packages.test.mjs runs those two. The pages on Python and
// R need their packages, so scripts/check-packages.sh names them.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { brokenLinksOf } from './support/links.mjs';
import { runPage } from './support/pages.mjs';
import { checkout, read, repository, run, scratchFolder, start, write } from './support/system.mjs';

const runElsewhere = ['install.md', 'python.md', 'r.md'];
const manual = fs.readdirSync(`${repository}/docs`).filter(name => name.endsWith('.md') && !runElsewhere.includes(name));
const pages = process.env.PAGES ? process.env.PAGES.split(' ') : manual.map(name => `docs/${name}`);

// Pages use the default ports. Two pages can run at once only if each has its own network, which needs root.
const isolated = (await start(['unshare', '--net', 'true']).ended) === 0;
const commandPrefix = isolated ? ['unshare', '--net', 'sh', '-ec', 'ip link set lo up; exec "$@"', '-'] : [];

test('the commands of the manual work', { concurrency: isolated ? 2 : 1 }, suite =>
  Promise.all(
    pages.map(page =>
      suite.test(page, async context => {
        const cwd = await checkout('samples', 'deploy', 'k8s', 'scripts', 'tests/azurite');
        fs.symlinkSync(`${repository}/tests/azurite/node_modules`, `${cwd}/tests/azurite/node_modules`);
        const blocksRun = await runPage(read(page), { commandPrefix, cwd, env: { HOME: scratchFolder() } });
        context.diagnostic(`${blocksRun} blocks run`);
      }),
    ),
  ),
);

test('a page that is wrong fails', async () => {
  // In these pages, a tilde stands for a backtick.
  const check = page => runPage(page.replaceAll('~', '`'), { cwd: scratchFolder() });
  assert.equal(await check('~~~text file=a\nb\n~~~\n~~~console\n$ cat a\nb\n~~~\n~~~sh not-run="fails"\nfalse\n~~~'), 1);
  await assert.rejects(check('Text\n~~~sh\ngeomfpop segment --penality 3\ntrue\n~~~'), /block at line 2: geomfpop segment/);
  await assert.rejects(check('~~~console\n$ false\n~~~'), /block at line 1: false/);
  await assert.rejects(check('~~~console\n$ echo a\nb\n~~~'), /the page shows/);
  await assert.rejects(check('~~~bash\ntrue\n~~~'), /name the block/);
  await assert.rejects(check('    geomfpop status'), /fenced block/);
});

test('every link leads to a file or a heading that exists', async () => {
  const files = (await run(['git', 'ls-files', '*.md'])).trim().split('\n');
  const broken = files.flatMap(file => brokenLinksOf(file).map(link => `${file}: ${link}`));
  assert.deepEqual(broken, []);
});

test('a link to a missing file or heading is found', () => {
  const page = `${scratchFolder()}/page.md`;
  write(page, "# The paper's `--flag`\n[a](#the-papers---flag) [b](page.md) [c](page.md#other) [d](other.md)");
  assert.deepEqual(brokenLinksOf(page), ['page.md#other', 'other.md']);
});
