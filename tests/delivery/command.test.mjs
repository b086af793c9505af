// Runs the self-contained command for Linux x64 where no .NET is in reach. scripts/check-delivery.sh has hidden the machine's.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { copy, read, repository, run, scratchFolder, start, waitUntil } from './support/system.mjs';

const cwd = scratchFolder();
const archives = `${repository}/artifacts/commands`;
const name = `geomfpop-${/<Version>(.*)</.exec(read('Directory.Build.props'))[1]}-linux-x64`;
await run(['sha256sum', '--check', 'SHA256SUMS'], { cwd: archives });
await run(['tar', '-xzf', `${archives}/${name}.tar.gz`, '--strip-components', '1', `${name}/geomfpop`], { cwd });
copy('samples', `${cwd}/samples`);

const command = words => ['env', '-i', `HOME=${cwd}`, './geomfpop', ...words.split(' ')];
const geomfpop = words => run(command(words), { cwd });
const expected = await geomfpop('segment samples/tumours --call --format tsv');

test('the build that needs .NET does not start here', async () => {
  const needsDotnet = start([`${repository}/artifacts/bin/GeomFpop.Cli/release/geomfpop`, '--version']);
  assert.notEqual(await needsDotnet.ended, 0);
  assert.match(needsDotnet.errors, /install \.NET/);
});

test('submit gives the segments of segment, and a report with their data', async () => {
  assert.match(expected, /amplification/);
  assert.equal(await geomfpop('submit samples/tumours --call --format tsv --report report.html'), expected);
  assert.match(read(cwd, 'report.html'), /tumour4/);
  assert(fs.statSync(`${cwd}/report.html`).size > 150e3);
});

test('two silos form a cluster and run a job', async () => {
  const cluster = '--store shared --cluster lab';
  const silos = [1, 2].map(() => start(command(`silo ${cluster} --threads 1 --port 0 --gateway-port 0`), { cwd }));
  try {
    const active = async () => {
      const listing = start(command(`silos ${cluster} --format json`), { cwd });
      return (await listing.ended) === 0 && JSON.parse(listing.output).filter(silo => silo.state === 'active').length === 2;
    };
    await waitUntil('both silos are active', active, 120);
    assert.equal(await geomfpop(`submit samples/tumours --call --format tsv ${cluster}`), expected);
  } finally {
    for (const silo of silos) silo.kill();
  }
});
