// Runs the manual, each page in a copy of the repository of its own. packages.test.mjs runs the pages that build.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { runPage } from './support/pages.mjs';
import { checkout, read, repository, scratchFolder, start } from './support/system.mjs';

const manual = fs.readdirSync(`${repository}/docs`).filter(name => /(?<!^install)\.md$/.test(name));
const pages = process.env.PAGES ? process.env.PAGES.split(' ') : manual.map(name => `docs/${name}`);

// Pages use the default ports. Root can give each page a loopback network of its own, and then run two at once.
const isolated = (await start(['unshare', '--net', 'true']).ended) === 0;
const within = isolated ? ['unshare', '--net', 'sh', '-ec', 'ip link set lo up; exec "$@"', '-'] : [];

test('the commands of the manual work', { concurrency: isolated ? 2 : 1 }, suite =>
  Promise.all(
    pages.map(page =>
      suite.test(page, async each => {
        const cwd = await checkout('samples', 'deploy', 'k8s', 'scripts', 'tests/azurite');
        fs.symlinkSync(`${repository}/tests/azurite/node_modules`, `${cwd}/tests/azurite/node_modules`);
        each.diagnostic(`${await runPage(read(page), { within, cwd, env: { HOME: scratchFolder() } })} blocks run`);
      }),
    ),
  ),
);

test('a page that is wrong fails', async () => {
  const check = page => runPage(page.replaceAll('~', '`'), { cwd: scratchFolder() });
  assert.equal(await check('~~~text file=a\nb\n~~~\n~~~console\n$ cat a\nb\n~~~\n~~~sh not-run="fails"\nfalse\n~~~'), 1);
  await assert.rejects(check('Text\n~~~sh\ngeomfpop segment --penality 3\ntrue\n~~~'), /block at line 2: geomfpop segment/);
  await assert.rejects(check('~~~console\n$ false\n~~~'), /block at line 1: false/);
  await assert.rejects(check('~~~console\n$ echo a\nb\n~~~'), /the page shows/);
  await assert.rejects(check('~~~bash\ntrue\n~~~'), /name the block/);
  await assert.rejects(check('    geomfpop status'), /fenced block/);
});
