// Renders the overlays, and imitates how a kubelet and a network plug-in would treat the result.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import YAML from 'yaml';
import { checkout, read, repository, run, write } from './system.mjs';

export const overlays = fs.readdirSync(`${repository}/k8s/overlays`);

/** Returns an overlay's objects. `edits` maps a file under k8s/ to a text in it and that text's replacement. */
export async function render(overlay, edits = {}) {
  const folder = await checkout('k8s');
  for (const [file, [before, after]] of Object.entries(edits)) {
    assert(read('k8s', file).includes(before));
    write(`${folder}/k8s/${file}`, read('k8s', file).replace(before, after));
  }
  await run(['deploy/make-secrets.sh', `${folder}/k8s/overlays/${overlay}/secrets`]);
  const text = await run(['kubectl', 'kustomize', `${folder}/k8s/overlays/${overlay}`]);
  return YAML.parseAllDocuments(text).map(document => document.toJS());
}

export const find = (objects, kind, name) => objects.find(object => object.kind === kind && object.metadata.name === name);

export const podOf = workload => (workload.spec?.jobTemplate ?? workload).spec?.template;

export const selects = (selector, labels) =>
  Object.entries(selector.matchLabels ?? {}).every(([name, value]) => labels[name] === value);

export const portOf = (container, port) =>
  container.ports.find(each => [each.name, each.containerPort].includes(port)).containerPort;

/** Whether the NetworkPolicies let one pod of the namespace open a TCP connection to another. Null is a host outside. */
export function mayConnect(objects, from, to, port) {
  const allows = (pod, direction, side, peer) => {
    const policies = objects.filter(
      ({ kind, spec }) =>
        kind === 'NetworkPolicy' && spec.policyTypes.includes(direction) && selects(spec.podSelector, pod.metadata.labels),
    );
    const isPeer = each => peer && !each.namespaceSelector && selects(each.podSelector, peer.metadata.labels);
    return (
      policies.length === 0 ||
      policies
        .flatMap(({ spec }) => spec[direction.toLowerCase()] ?? [])
        .some(
          rule =>
            (rule[side]?.some(isPeer) ?? true) &&
            (rule.ports?.some(each => each.port === port && each.protocol !== 'UDP') ?? true),
        )
    );
  };
  return (!from || allows(from, 'Egress', 'to', to)) && (!to || allows(to, 'Ingress', 'from', from));
}

/** The value that a kubelet gives to a variable that refers to the container's resources or to the pod's address. */
function resolveValue({ resourceFieldRef, fieldRef }, container, address) {
  if (!resourceFieldRef) return fieldRef.fieldPath === 'status.podIP' ? address : undefined;
  const [requestsOrLimits, resource] = resourceFieldRef.resource.split('.');
  return `${Math.ceil(quantity(container.resources[requestsOrLimits][resource]))}`;
}

/** A pod's only container, as hosts.mjs starts it. */
export function containerOf(objects, pod, address) {
  const [container] = pod.spec.containers;
  const dataOf = (kind, name, optional) => {
    const source = find(objects, kind, name);
    assert(source || optional, `There is no ${kind} ${name}.`);
    const decode = value => (kind === 'Secret' ? Buffer.from(value, 'base64').toString() : value);
    return Object.fromEntries(Object.entries(source?.data ?? {}).map(([key, value]) => [key, decode(value)]));
  };

  const env = Object.assign(
    {},
    ...container.envFrom.map(({ configMapRef, secretRef }) =>
      configMapRef
        ? dataOf('ConfigMap', configMapRef.name, configMapRef.optional)
        : dataOf('Secret', secretRef.name, secretRef.optional),
    ),
  );
  for (const { name, value, valueFrom } of container.env ?? []) env[name] = value ?? resolveValue(valueFrom, container, address);

  const security = { ...pod.spec.securityContext, ...container.securityContext };
  const files = {};
  const writable = [];
  const claims = {};
  for (const { name, mountPath } of container.volumeMounts) {
    const { secret, persistentVolumeClaim } = pod.spec.volumes.find(volume => volume.name === name);
    if (persistentVolumeClaim) claims[mountPath] = find(objects, 'PersistentVolumeClaim', persistentVolumeClaim.claimName);
    else if (!secret) writable.push(mountPath);
    for (const [key, text] of Object.entries(secret ? dataOf('Secret', secret.secretName) : {}))
      files[`${mountPath}/${key}`] = { text, mode: secret.defaultMode ?? 0o644, group: security.fsGroup ?? 0 };
  }

  const expand = words => words?.map(word => word.replace(/\$\((\w+)\)/g, (whole, name) => env[name] ?? whole));
  const user = security.runAsUser === undefined ? undefined : `${security.runAsUser}:${security.runAsGroup ?? 0}`;
  const { image, command, args } = container;
  return { image, entrypoint: expand(command), args: expand(args), env, user, files, writable, claims };
}

/** The number that a Kubernetes quantity such as 500m or 2Gi stands for. */
export function quantity(text) {
  const [, number, unit] = /^([\d.]+)(\w*)$/.exec(text);
  return number * { '': 1, m: 1e-3, Mi: 2 ** 20, Gi: 2 ** 30 }[unit];
}
