// Runs containers without a container engine. Each host is a network namespace, on a bridge with no route to the outside.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { copy, read, repository, run, scratchFolder, start, write } from './system.mjs';

assert.deepEqual(Object.keys(os.networkInterfaces()), ['lo'], 'Run scripts/check-delivery.sh: it isolates the network.');
await run(['sh', '-ec', 'ip link add name bridge0 type bridge; ip address add 192.0.2.1/24 dev bridge0; ip link set bridge0 up']);
const dotnet = path.dirname(fs.realpathSync((await run(['sh', '-c', 'command -v dotnet'])).trim()));

// The bridge has the address that ends in 1, and each host takes the next one.
let lastHostNumber = 1;

export const geomfpopImage = JSON.parse(read(process.env.IMAGE, 'image.json'));

function imageOf(name) {
  const azurite = /azurite:(.*)/.exec(name);
  if (!azurite) {
    const mounts = fs.readdirSync(geomfpopImage.root).map(folder => [`${geomfpopImage.root}/${folder}`, `/${folder}`]);
    return { ...geomfpopImage, env: { ...geomfpopImage.env, DOTNET_ROOT: '/dotnet' }, mounts: [...mounts, [dotnet, '/dotnet']] };
  }

  assert.equal(azurite[1], JSON.parse(read('tests/azurite/package.json')).dependencies.azurite);
  return {
    user: '1000:1000',
    cwd: '/azurite',
    entrypoint: [],
    env: { PATH: '/azurite/node_modules/.bin:/node:/usr/bin:/bin' },
    mounts: [
      [`${repository}/tests/azurite`, '/azurite'],
      [path.dirname(process.execPath), '/node'],
    ],
  };
}

/** Returns a function that adds a host. The hosts know each other by name, and their processes end with the test. */
export function network(test) {
  const hostsFileLines = ['127.0.0.1 localhost'];
  const processes = [];
  const volumes = new Map();
  test.after(() => {
    for (const each of processes) each.kill();
    return Promise.all(processes.map(each => each.ended));
  });

  return async function addHost(name) {
    lastHostNumber++;
    const namespace = `host${lastHostNumber}`;
    const address = `192.0.2.${lastHostNumber}`;
    hostsFileLines.push(`${address} ${name}`);
    await run([
      'sh',
      '-ec',
      `
      ip netns add ${namespace}; ip link add name ${namespace} type veth peer name eth0 netns ${namespace}
      ip link set ${namespace} master bridge0 up
      ip -n ${namespace} address add ${address}/24 dev eth0
      ip -n ${namespace} link set eth0 up; ip -n ${namespace} link set lo up`,
    ]);
    return { address, start: startContainer };

    function startContainer({ image: imageName, entrypoint, args = [], env = {}, user, ...disks }) {
      const { files = {}, writable = [], claims = {}, mounts = [] } = disks;
      const image = imageOf(imageName);
      const root = scratchFolderWithMode(0o755);
      assert.match(user ?? image.user, /^[1-9]\d*:\d+$/, 'The user must be a number, and not root.');
      fs.mkdirSync(root + image.cwd, { recursive: true });
      write(`${root}/etc/hosts`, `${hostsFileLines.join('\n')}\n`);
      write(`${root}/etc/passwd`, 'root:x:0:0::/root:/bin/sh\n');
      write(`${root}/etc/nsswitch.conf`, 'hosts: files\n');
      copy('/etc/ssl/openssl.cnf', `${root}/etc/ssl/openssl.cnf`);
      for (const [file, { text, mode, group = 0 }] of Object.entries(files)) {
        write(root + file, text);
        fs.chownSync(root + file, 0, group);
        fs.chmodSync(root + file, mode);
      }

      const inNamespaces = ['ip', 'netns', 'exec', namespace, 'unshare', '--mount', '--uts'];
      const enterContainer = [`${import.meta.dirname}/enter-container.sh`, root, name, user ?? image.user];
      const readOnlyMounts = [...image.mounts, ...mounts].flatMap(mount => ['ro', ...mount]);
      const writableMounts = writable.flatMap(folder => ['rw', scratchFolderWithMode(0o777), folder]);
      for (const [folder, claim] of Object.entries(claims)) {
        if (!volumes.has(claim)) volumes.set(claim, scratchFolderWithMode(0o777));
        writableMounts.push('rw', volumes.get(claim), folder);
      }

      const variables = Object.entries({ ...image.env, ...env }).map(pair => pair.join('='));
      const command = ['/usr/bin/env', '-i', '-C', image.cwd, ...variables, ...(entrypoint ?? image.entrypoint), ...args];
      const wholeCommand = [...inNamespaces, ...enterContainer, ...readOnlyMounts, ...writableMounts, '--', ...command];
      const started = start(wholeCommand, { seconds: 400 });
      processes.push(started);
      return started;
    }
  };
}

function scratchFolderWithMode(mode) {
  const folder = scratchFolder();
  fs.chmodSync(folder, mode);
  return folder;
}
