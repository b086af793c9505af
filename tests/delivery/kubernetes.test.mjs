// Checks the objects that each overlay in k8s/ renders for what an API server does not: that they fit together.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { find, mayConnect, overlays, podOf, portOf, render, selects } from './support/kubernetes.mjs';
import { read } from './support/system.mjs';

for (const overlay of overlays) {
  const objects = await render(overlay);
  const silo = podOf(find(objects, 'Deployment', 'silo'));
  const client = podOf(find(objects, 'CronJob', 'example'));
  const [container] = silo.spec.containers;
  const option = name => Number(container.args[container.args.indexOf(name) + 1]);
  const ports = ['--port', '--gateway-port', '--http-port'].map(option);

  test(`${overlay}: selectors, ports, the grace period and the image agree with the silo`, () => {
    for (const { spec } of ['Deployment', 'PodDisruptionBudget'].map(kind => find(objects, kind, 'silo')))
      assert.deepEqual(
        [silo, client].map(pod => selects(spec.selector, pod.metadata.labels)),
        [true, false],
      );
    const target = find(objects, 'HorizontalPodAutoscaler', 'silo').spec.scaleTargetRef;
    assert.equal(podOf(find(objects, target.kind, target.name)), silo);
    assert.deepEqual(
      ['silo', 'gateway', 'http'].map(name => portOf(container, name)),
      ports,
    );
    assert(silo.spec.terminationGracePeriodSeconds > option('--drain') + 20);
    assert.equal(container.image, client.spec.containers[0].image);
    assert(read('Directory.Build.props').includes(`<Version>${container.image.split(':').at(-1)}</Version>`));
  });

  test(`${overlay}: the network lets through what is needed, and no stranger`, () => {
    const azurite = find(objects, 'Deployment', 'azurite');
    const store = azurite ? podOf(azurite) : null;
    const outsidePorts = overlay === 'volume' ? [] : [443];
    const storePorts = azurite ? find(objects, 'Service', 'azurite').spec.ports.map(({ port }) => port) : outsidePorts;
    const stranger = { metadata: { labels: {} } };
    const open = (from, to, among) => among.filter(port => mayConnect(objects, from, to, port));
    assert.deepEqual(
      [silo, client, stranger, null].map(from => open(from, silo, ports)),
      [[ports[0]], [ports[1]], [], []],
    );
    const toStore = [silo, client, stranger].map(from => open(from, store, [...new Set([...storePorts, 443, 80])]));
    assert.deepEqual(toStore, [storePorts, storePorts, []]);
  });
}

test('azure: pods sign in by workload identity, and nothing holds a storage key', async () => {
  const objects = await render('azure');
  assert(find(objects, 'ServiceAccount', 'geomfpop').metadata.annotations['azure.workload.identity/client-id']);
  for (const pod of objects.map(podOf).filter(Boolean))
    assert.deepEqual([pod.metadata.labels['azure.workload.identity/use'], pod.spec.serviceAccountName], ['true', 'geomfpop']);
  for (const secret of objects.filter(({ kind }) => kind === 'Secret'))
    assert.deepEqual(Object.keys(secret.data).sort(), ['ca.crt', 'tls.crt', 'tls.key']);
  assert.match(objects.find(({ kind }) => kind === 'ConfigMap').data.GEOMFPOP_STORE, /^https:\/\/[\w.]+\/?$/);
});
