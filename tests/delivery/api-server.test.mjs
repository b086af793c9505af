// Applies each overlay in k8s/ to a real API server. There is no node, so the pods are admitted and never run.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { overlays, podOf, render } from './support/kubernetes.mjs';
import { repository, run, scratchFolder, start, waitUntil, write } from './support/system.mjs';

const tools = `${repository}/artifacts/tools/kubernetes/bin`;
const folder = scratchFolder();
write(`${folder}/tokens.csv`, 'dummy,admin,admin,system:masters\n');
await run(['openssl', 'genrsa', '-out', `${folder}/accounts.key`, '2048']);
const servers = [
  [`${tools}/etcd`, `--data-dir=${folder}/etcd`],
  [
    `${tools}/kube-apiserver`,
    '--etcd-servers=http://127.0.0.1:2379',
    '--bind-address=127.0.0.1',
    '--advertise-address=192.0.2.1',
    '--endpoint-reconciler-type=none',
    '--service-cluster-ip-range=198.51.100.0/24',
    `--cert-dir=${folder}`,
    `--token-auth-file=${folder}/tokens.csv`,
    '--service-account-issuer=https://issuer.example',
    `--service-account-key-file=${folder}/accounts.key`,
    `--service-account-signing-key-file=${folder}/accounts.key`,
  ],
].map(command => start(command, { seconds: 400 }));
after(() => {
  for (const server of servers) server.kill();
});

const kubectl = (...args) =>
  start(['kubectl', '--server=https://127.0.0.1:6443', '--token=dummy', '--insecure-skip-tls-verify', ...args], {
    env: { KUBECONFIG: `${folder}/none`, HOME: folder },
  });
await waitUntil('the API server is ready', async () => (await kubectl('get', '--raw=/readyz').ended) === 0, 120);

function apply(items, ...options) {
  const file = `${scratchFolder()}/objects.json`;
  write(file, JSON.stringify({ apiVersion: 'v1', kind: 'List', items }));
  return kubectl('apply', '--validate=strict', '--warnings-as-errors', '--filename', file, ...options).succeeds();
}

/** Pod Security judges only pods strictly, so each workload's pod is submitted too, as its controller would submit it. */
async function admit(objects) {
  const pods = objects.filter(podOf).map(workload => ({
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: { ...podOf(workload).metadata, name: workload.metadata.name, namespace: workload.metadata.namespace },
    spec: podOf(workload).spec,
  }));

  // No controller runs here, so the account that one would add to the namespace is added too.
  const defaultAccount = { apiVersion: 'v1', kind: 'ServiceAccount', metadata: { name: 'default', namespace: 'geomfpop' } };
  await apply([...objects.filter(({ kind }) => ['Namespace', 'ServiceAccount'].includes(kind)), defaultAccount]);
  await apply([...objects, ...pods], '--dry-run=server');
}

for (const overlay of overlays) test(`${overlay}: every object and pod is admitted`, async () => admit(await render(overlay)));

for (const [mistake, before, replacement, message] of [
  ['a misspelt field', 'readinessProbe:', 'readynessProbe:', /unknown field.*readynessProbe/],
  ['a wrong choice', 'ScheduleAnyway', 'Anyway', /Unsupported value: "Anyway"/],
  ['a privilege', 'allowPrivilegeEscalation: false', 'allowPrivilegeEscalation: true', /violates PodSecurity "restricted/],
]) {
  test(`${mistake} in a manifest is refused`, async () => {
    await assert.rejects(admit(await render('development', { 'base/silos.yaml': [before, replacement] })), message);
  });
}
