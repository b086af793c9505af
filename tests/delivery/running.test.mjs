// Runs a job on the program that the Dockerfile publishes, with the settings of the manifests, Compose and systemd.
import assert from 'node:assert/strict';
import net from 'node:net';
import { describe, test } from 'node:test';
import { composeServices } from './support/compose.mjs';
import { geomfpopImage, network } from './support/hosts.mjs';
import { containerOf, find, podOf, portOf, quantity, render } from './support/kubernetes.mjs';
import { read, run, variablesIn, waitUntil } from './support/system.mjs';

const expectedOutput = await run([
  geomfpopImage.root + geomfpopImage.entrypoint[0],
  'segment',
  'samples/cohort',
  '--preset',
  'copy-number',
  '--summary',
]);

const acceptsConnections = (host, port) =>
  new Promise(resolve => {
    const socket = net.connect({ host, port }, () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', () => resolve(false));
  });

const answersOk = (address, port, path) =>
  fetch(`http://${address}:${port}${path}`, { signal: AbortSignal.timeout(10_000) }).then(
    answer => answer.ok,
    () => false,
  );

async function waitUntilReady(started, isReady) {
  await waitUntil('the container is ready', async () => !started.running || (await isReady()), 180);
  assert(started.running, started.errors);
  return started;
}

async function stopsInTime(silo, seconds) {
  const since = Date.now();
  silo.signal('SIGTERM');
  await silo.succeeds();
  assert(Date.now() - since < seconds * 1000);
}

async function startPod(addHost, objects, name, env = {}) {
  const pod = podOf(find(objects, 'Deployment', name));
  const [container] = pod.spec.containers;
  const { address, start } = await addHost(name);
  const settings = containerOf(objects, pod, address);
  const started = start({ ...settings, env: { ...settings.env, ...env } });
  const passes = ({ httpGet, tcpSocket }) =>
    httpGet
      ? answersOk(address, portOf(container, httpGet.port), httpGet.path)
      : acceptsConnections(address, portOf(container, tcpSocket.port));
  await waitUntilReady(started, () => passes(container.startupProbe ?? container.readinessProbe));
  for (const probe of [container.readinessProbe, container.livenessProbe].filter(Boolean)) assert(await passes(probe));
  for (const { containerPort } of container.ports) assert(await acceptsConnections(address, containerPort));
  return { started, address, pod, container };
}

/** Runs the commands of docs/deploy.md as `kubectl exec` would: with a silo's image, variables and volumes. */
async function runSchedule(addHost, objects) {
  const silo = containerOf(objects, podOf(find(objects, 'Deployment', 'silo')), '');
  const script = `
    cp -r /app/samples/cohort /data/incoming
    printf 'inputs: incoming\\npreset: copy-number\\nsummary: true\\noutput: results/table.tsv\\n' >/data/nightly.yaml
    /app/geomfpop schedule add nightly /data/nightly.yaml --cron '30 2 * * *' --live --keep 30
    /app/geomfpop schedule run nightly --wait >&2
    cat /data/results/table.tsv`;
  const { start } = await addHost('exec');
  assert.equal(await start({ ...silo, entrypoint: ['/bin/sh', '-ec', script], args: [] }).succeeds(), expectedOutput);
}

async function runOverlay(addHost, objects, silos, env = {}) {
  const pods = await Promise.all(Array.from({ length: silos }, () => startPod(addHost, objects, 'silo', env)));
  const job = containerOf(objects, podOf(find(objects, 'CronJob', 'example')));
  const client = await addHost('example');
  assert.equal(await client.start({ ...job, env: { ...job.env, ...env } }).succeeds(), expectedOutput);
  if (pods[0].container.args.includes('--allow-folder')) await runSchedule(addHost, objects);

  for (const { started, address, pod, container } of pods) {
    const { cpu, memory } = container.resources.requests;
    const { annotations } = pod.metadata;
    const budget = `${Math.ceil(quantity(cpu))} threads and ${quantity(memory) / 2 ** 20} MiB`;
    assert.match(started.errors, new RegExp(`Silo ${address}:.* ${budget}`));
    assert(await answersOk(address, annotations['prometheus.io/port'], annotations['prometheus.io/path']));
    assert.deepEqual(
      container.ports.map(port => port.containerPort),
      geomfpopImage.ports,
    );
    await stopsInTime(started, pod.spec.terminationGracePeriodSeconds);
  }
}

async function startService(addHost, services, name, hostName = name) {
  const { container, healthcheck } = services[name];
  const { start } = await addHost(hostName);
  const isHealthy = async () => (await start({ ...container, entrypoint: healthcheck.test.slice(1), args: [] }).ended) === 0;
  assert(!(await isHealthy()), 'The health check passes with nothing running.');
  return waitUntilReady(start(container), isHealthy);
}

describe('the published program', { concurrency: true }, () => {
  test('runs the example Job on the silos of the overlays for Azurite, a volume and Azure', async context => {
    const addHost = network(context);
    const [development, volume, azure] = await Promise.all(['development', 'volume', 'azure'].map(name => render(name)));
    const azurite = await startPod(addHost, development, 'azurite');
    const { selector, ports } = find(development, 'Service', 'azurite').spec;
    assert.deepEqual(selector, azurite.pod.metadata.labels);
    for (const { port } of ports) assert(await acceptsConnections(azurite.address, port));
    await runOverlay(addHost, development, 1);
    await runOverlay(addHost, volume, find(volume, 'HorizontalPodAutoscaler', 'silo').spec.minReplicas);

    // Azurite stands in for the account, so nothing signs in.
    const { GEOMFPOP_STORE } = containerOf(development, podOf(find(development, 'CronJob', 'example'))).env;
    await runOverlay(addHost, azure, 1, { GEOMFPOP_STORE });
  });

  test('runs the Compose client on the Compose silos, and on the silo of the systemd unit', async context => {
    const addHost = network(context);
    const services = await composeServices();
    await startService(addHost, services, 'azurite');
    const silos = await Promise.all(
      Array.from({ length: services.silo.deploy.replicas }, (_, i) => startService(addHost, services, 'silo', `silo-${i}`)),
    );
    const client = await addHost('client');
    assert.equal(await client.start(services.client.container).succeeds(), expectedOutput);
    for (const silo of silos) await stopsInTime(silo, parseInt(services.silo.stop_grace_period, 10));

    const unit = read('deploy/geomfpop-silo.service').replaceAll('\\\n', ' ');
    const { Environment, ExecStart, TimeoutStopSec } = variablesIn(unit);
    const dropIn = variablesIn(read('deploy/geomfpop-silo-schedules.conf'));
    const { SILO_FOLDERS } = variablesIn(JSON.parse(dropIn.Environment));
    const { address, start } = await addHost('server');
    const {
      env: { GEOMFPOP_STORE, GEOMFPOP_CLUSTER },
      files,
    } = services.silo.container;
    const sources = { 'silo.pem': files['/run/secrets/certificate'], 'ca.pem': files['/run/secrets/ca'] };
    const silo = start({
      image: 'geomfpop',
      user: '61234:61234',
      entrypoint: ['/bin/sh', '-c', `exec ${ExecStart.replaceAll('%d', '/credentials')}`],
      env: { HOME: '', ...variablesIn(Environment), GEOMFPOP_STORE, GEOMFPOP_CLUSTER, SILO_ADDRESS: address, SILO_FOLDERS },
      files: Object.fromEntries(
        [...unit.matchAll(/^LoadCredential=(.*):/gm)].map(([, name]) => [`/credentials/${name}`, sources[name]]),
      ),
      mounts: [[`${geomfpopImage.root}/app`, '/opt/geomfpop']],
      writable: ['/tmp', dropIn.ReadWritePaths],
    });
    await waitUntilReady(silo, () => answersOk(address, /--http-port (\d+)/.exec(ExecStart)[1], '/readyz'));
    assert.equal(await client.start(services.client.container).succeeds(), expectedOutput);
    await stopsInTime(silo, Number(TimeoutStopSec));
  });
});
