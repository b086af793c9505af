// Stands in for an engine. Each container gets a network namespace, on a bridge that leads nowhere else.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { copy, read, repository, run, scratchFolder, start, write } from './system.mjs';

assert.deepEqual(Object.keys(os.networkInterfaces()), ['lo'], 'Run scripts/check-delivery.sh: it isolates the network.');
await run(['sh', '-ec', 'ip link add name bridge0 type bridge; ip address add 192.0.2.1/24 dev bridge0; ip link set bridge0 up']);
const dotnet = path.dirname(fs.realpathSync((await run(['sh', '-c', 'command -v dotnet'])).trim()));
let count = 1;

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

/** Hosts that know each other by name. What they started is killed when the test ends. */
export function network(test) {
  const names = ['127.0.0.1 localhost'];
  const processes = [];
  test.after(() => {
    for (const each of processes) each.kill();
    return Promise.all(processes.map(each => each.ended));
  });

  return async function addHost(name) {
    const [space, address] = [`host${++count}`, `192.0.2.${count}`];
    names.push(`${address} ${name}`);
    await run([
      'sh',
      '-ec',
      `
      ip netns add ${space}; ip link add name ${space} type veth peer name eth0 netns ${space}
      ip link set ${space} master bridge0 up
      ip -n ${space} address add ${address}/24 dev eth0; ip -n ${space} link set eth0 up; ip -n ${space} link set lo up`,
    ]);
    return { address, start: startContainer };

    function startContainer({ image: imageName, entrypoint, args = [], env = {}, user, files = {}, writable = [], mounts = [] }) {
      const image = imageOf(imageName);
      const root = openFolder(0o755);
      assert.match(user ?? image.user, /^[1-9]\d*:\d+$/, 'The user must be a number, and not root.');
      fs.mkdirSync(root + image.cwd, { recursive: true });
      write(`${root}/etc/hosts`, `${names.join('\n')}\n`);
      write(`${root}/etc/passwd`, 'root:x:0:0::/root:/bin/sh\n');
      write(`${root}/etc/nsswitch.conf`, 'hosts: files\n');
      copy('/etc/ssl/openssl.cnf', `${root}/etc/ssl/openssl.cnf`);
      for (const [file, { text, mode, group = 0 }] of Object.entries(files)) {
        write(root + file, text);
        fs.chownSync(root + file, 0, group);
        fs.chmodSync(root + file, mode);
      }

      processes.push(
        start(
          [
            'ip',
            'netns',
            'exec',
            space,
            'unshare',
            '--mount',
            '--uts',
            `${import.meta.dirname}/enter-container.sh`,
            root,
            name,
            user ?? image.user,
            ...[...image.mounts, ...mounts].flatMap(mount => ['ro', ...mount]),
            ...writable.flatMap(folder => ['rw', openFolder(0o777), folder]),
            '--',
            '/usr/bin/env',
            '-i',
            '-C',
            image.cwd,
            ...Object.entries({ ...image.env, ...env }).map(pair => pair.join('=')),
            ...(entrypoint ?? image.entrypoint),
            ...args,
          ],
          { seconds: 400 },
        ),
      );
      return processes.at(-1);
    }
  };
}

function openFolder(mode) {
  const folder = scratchFolder();
  fs.chmodSync(folder, mode);
  return folder;
}
