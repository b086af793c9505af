// Reads deploy/compose.yaml as Compose would, with no variable set.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import YAML from 'yaml';
import { checkout, read, run, variablesIn } from './system.mjs';

/** The services, each with its `container` as hosts.mjs starts it. */
export async function composeServices() {
  const root = await checkout('deploy', 'samples');
  const inDeploy = name => path.resolve(root, 'deploy', name);
  await run(['deploy/make-secrets.sh', inDeploy('secrets')]);
  const { services, secrets } = YAML.parse(read('deploy/compose.yaml').replace(/\$\{\w+:-(.*?)\}/g, '$1'), { merge: true });

  for (const service of Object.values(services)) {
    if (service.build)
      assert.equal(path.resolve(inDeploy(service.build.context), service.build.dockerfile), inDeploy('Dockerfile'));
    const volumes = service.volumes.map(volume => volume.split(':'));
    const isBindMount = ([source]) => source.startsWith('.');
    const files = (service.secrets ?? []).map(secret => {
      const file = inDeploy(secrets[secret.source ?? secret].file);
      return [`/run/secrets/${secret.target ?? secret}`, { text: read(file), mode: fs.statSync(file).mode }];
    });
    service.container = {
      image: service.image ?? 'geomfpop',
      args: service.command,
      env: { ...variablesIn(read(inDeploy(service.env_file))), ...service.environment },
      files: Object.fromEntries(files),
      mounts: volumes.filter(isBindMount).map(([source, target]) => [inDeploy(source), target]),
      writable: volumes.filter(volume => !isBindMount(volume)).map(volume => volume.at(-1)),
    };
  }
  return services;
}
