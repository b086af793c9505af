// Checks the objects that each overlay in k8s/ renders: their schemas, their security rules, and that they fit together.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { find, mayConnect, overlays, podOf, portOf, render, selects, validate } from './support/kubernetes.mjs';
import { read } from './support/system.mjs';

for (const overlay of overlays) {
  const objects = await render(overlay);
  const silo = podOf(find(objects, 'Deployment', 'silo'));
  const client = podOf(find(objects, 'CronJob', 'example'));
  const [container] = silo.spec.containers;
  const option = name => Number(container.args[container.args.indexOf(name) + 1]);
  const ports = ['--port', '--gateway-port', '--http-port'].map(option);

  test(`${overlay}: every object fits its schema, with no unknown field`, () => Promise.all(objects.map(validate)));

  test(`${overlay}: every pod meets the restricted Pod Security profile`, () => {
    assert.equal(find(objects, 'Namespace', 'geomfpop').metadata.labels['pod-security.kubernetes.io/enforce'], 'restricted');
    for (const { spec } of objects.map(podOf).filter(Boolean)) {
      assert(!spec.hostNetwork && !spec.hostPID && !spec.hostIPC && !spec.initContainers);
      assert(spec.volumes.every(volume => volume.secret || volume.emptyDir || volume.persistentVolumeClaim));
      for (const { securityContext, ports: opened } of spec.containers) {
        const security = { ...spec.securityContext, ...securityContext };
        assert(security.runAsNonRoot && security.runAsUser !== 0 && !security.privileged);
        assert(!opened?.some(port => port.hostPort));
        assert.equal(security.allowPrivilegeEscalation, false);
        assert.deepEqual([security.capabilities, security.seccompProfile], [{ drop: ['ALL'] }, { type: 'RuntimeDefault' }]);
      }
    }
  });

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
    const storePorts = azurite ? find(objects, 'Service', 'azurite').spec.ports.map(({ port }) => port) : [443];
    const stranger = { metadata: { labels: {} } };
    const open = (from, to, among) => among.filter(port => mayConnect(objects, from, to, port));
    assert.deepEqual(
      [silo, client, stranger, null].map(from => open(from, silo, ports)),
      [[ports[0]], [ports[1]], [], []],
    );
    const toStore = [silo, client, stranger].map(from => open(from, store, [...storePorts, 80]));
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

for (const [mistake, before, after, message] of [
  ['a misspelt field', 'readinessProbe:', 'readynessProbe:', /Unknown fields.*readynessProbe/],
  ['a wrong type', 'periodSeconds: 5', 'periodSeconds: five', /periodSeconds must be integer/],
  ['a missing field', 'name: scratch, mountPath: /tmp', 'name: scratch', /required property mountPath/],
  ['a wrong choice', 'ScheduleAnyway', 'Anyway', /whenUnsatisfiable must be equal to one of/],
]) {
  test(`${mistake} in a manifest is caught`, async () => {
    const objects = await render('development', { 'base/silos.yaml': [before, after] });
    await assert.rejects(Promise.all(objects.map(validate)), message);
  });
}
