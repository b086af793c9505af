// Validates the files in deploy/. Each validator must also catch a deliberate mistake.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { DCLinter } from 'dclint';
import dockerfileUtils from 'dockerfile-utils';
import { nugetCache, read, repository, scratchFolder, start, write } from './support/system.mjs';

/** The path of a copy of a file in deploy/, with one text replaced. */
function editedCopy(name, before, after) {
  const file = `${scratchFolder()}/${name}`;
  assert(read('deploy', name).includes(before));
  write(file, read('deploy', name).replace(before, after));
  return file;
}

test('the Dockerfile is well formed, and publishes precompiled code', () => {
  assert.deepEqual(dockerfileUtils.validate(read('deploy/Dockerfile')), []);
  assert.notDeepEqual(dockerfileUtils.validate(read(editedCopy('Dockerfile', 'WORKDIR', 'WORKFOLDER'))), []);
  assert(fs.readFileSync(`${process.env.IMAGE}/files/app/GeomFpop.Engine.dll`).includes('RTR\0'));
});

test('the Compose file fits the Compose schema', async () => {
  const faults = async file =>
    (await new DCLinter({ rules: {}, exclude: [] }).lintFiles([file], false))
      .flatMap(result => result.messages)
      .filter(message => message.rule.startsWith('invalid-'));
  assert.deepEqual(await faults(`${repository}/deploy/compose.yaml`), []);
  assert.notDeepEqual(await faults(editedCopy('compose.yaml', 'stop_grace_period', 'stop_grace_time')), []);
});

test('systemd accepts every line of the unit and of its addition for schedules', async () => {
  async function complaints(before, after) {
    const unit = editedCopy('geomfpop-silo.service', before, after);
    write(unit, read(unit).replace('/opt/geomfpop', `${process.env.IMAGE}/files/app`));
    write(`${unit}.d/schedules.conf`, read('deploy/geomfpop-silo-schedules.conf'));
    const verify = start(['systemd-analyze', 'verify', unit]);
    const code = await verify.ended;
    return verify.errors.split('\n').filter(line => line && (code !== 0 || line.includes('geomfpop')));
  }
  assert.deepEqual(await complaints('', ''), []);
  assert.match((await complaints('DynamicUser=', 'DynamicUsers=')).join(), /Unknown key/);
});

test('the Bicep template compiles against the resource types with no warning, and allows no keys', async () => {
  const cache = await nugetCache();
  const version = /Version="\[(.*)\]"/.exec(read('tests/delivery/bicep/Bicep.proj'))[1];
  const bicep = `${cache}/azure.bicep.commandline.linux-${process.arch}/${version}/tools/bicep`;
  const [good, bad] = ['deploy/azure.bicep', editedCopy('azure.bicep', 'allowSharedKeyAccess', 'allowSharedKeys')].map(file =>
    start([bicep, 'build', '--stdout', '--no-restore', file]),
  );

  const template = JSON.parse(await good.succeeds());
  assert.equal(good.errors, '');
  assert.equal(template.resources.account.properties.allowSharedKeyAccess, false);
  await bad.ended;
  assert.match(bad.errors, /"allowSharedKeys" is not allowed/);
});
