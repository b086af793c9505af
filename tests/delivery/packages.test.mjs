// Follows docs/install.md and README.md as a new user would: in a fresh clone, with an empty home folder.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { runPage } from './support/pages.mjs';
import { copy, nugetCache, read, repository, run, scratchFolder } from './support/system.mjs';

const home = scratchFolder();
const clone = `${home}/GeomFpop.Cluster`;
await run(['git', 'clone', '--quiet', pathToFileURL(repository).href, clone]);

// Dependencies are read from this machine's cache. Our packages must stay out of it, or they would hide those of later builds.
const cache = await nugetCache();
assert(!fs.existsSync(`${cache}/geomfpop.engine`), `Delete ${cache}/geomfpop.*, which would hide the new packages.`);
const sources = `${os.homedir()}/.nuget/NuGet/NuGet.Config`;
if (fs.existsSync(sources)) copy(sources, `${home}/.nuget/NuGet/NuGet.Config`);
const env = {
  HOME: home,
  DOTNET_CLI_HOME: home,
  NUGET_PACKAGES: `${home}/.nuget/packages`,
  NUGET_FALLBACK_PACKAGES: fs.existsSync(cache) ? cache : '',
  PATH: process.env.PATH.split(':')
    .filter(folder => !fs.existsSync(`${folder}/geomfpop`))
    .join(':'),
};

const version = /<Version>(.*)</.exec(read(clone, 'Directory.Build.props'))[1];
const packageFile = (name, extension = 'nupkg') => `${clone}/artifacts/packages/GeomFpop.${name}.${version}.${extension}`;

test('docs/install.md packs, installs the tool, runs a job, and builds a program on each library', async () => {
  assert((await runPage(read(clone, 'docs/install.md'), { cwd: clone, env, seconds: 900 })) > 0);
});

test('the tool is under 40 MB, and tells its version and commit', async context => {
  const { size } = fs.statSync(packageFile('Cli'));
  context.diagnostic(`${(size / 1e6).toFixed(1)} MB`);
  assert(size < 40e6);
  const commit = await run(['git', 'rev-parse', 'HEAD'], { cwd: clone });
  assert.equal(await run([`${home}/.dotnet/tools/geomfpop`, '--version'], { cwd: home }), `${version}+${commit}`);
});

test('the libraries have XML docs and symbols, and the engine depends on nothing', () => {
  const installed = (name, file) => read(env.NUGET_PACKAGES, `geomfpop.${name}`, version, file);
  assert.match(installed('engine', 'lib/net10.0/GeomFpop.Engine.xml'), /T:GeomFpop.Engine.Segmenter/);
  assert.match(installed('client', 'lib/net10.0/GeomFpop.Client.xml'), /T:GeomFpop.Client.JobClient/);
  assert.doesNotMatch(installed('engine', 'geomfpop.engine.nuspec'), /<dependency /);
  assert(installed('client', 'geomfpop.client.nuspec').includes(`id="GeomFpop.Cluster" version="[${version}]"`));
  for (const name of ['Engine', 'Client'])
    assert(fs.readFileSync(packageFile(name, 'snupkg')).includes(`lib/net10.0/GeomFpop.${name}.pdb`));
});

test('the commands of README.md work', async () => {
  const PATH = `${home}/.dotnet/tools:${env.PATH}`;
  assert((await runPage(read(clone, 'README.md'), { cwd: clone, env: { ...env, PATH }, seconds: 600 })) > 0);
});
