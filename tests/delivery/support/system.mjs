// Reads and writes files, and runs processes. Each process has a time limit, and scratch folders are deleted on exit.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const repository = path.resolve(import.meta.dirname, '../../..');

export const read = (...parts) => fs.readFileSync(path.resolve(repository, ...parts), 'utf8');

export function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

export const copy = (from, to) => fs.cpSync(path.resolve(repository, from), to, { recursive: true });

const scratchFolders = [];
process.on('exit', () => {
  for (const folder of scratchFolders) fs.rmSync(folder, { recursive: true, force: true });
});

export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geomfpop-'));
  scratchFolders.push(folder);
  return folder;
}

/** A scratch copy of some paths of the repository, without what git ignores. */
export async function checkout(...paths) {
  const folder = scratchFolder();
  const files = await run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard', ...paths]);
  for (const file of files.split('\0').filter(name => name && fs.existsSync(path.join(repository, name))))
    copy(file, path.join(folder, file));
  return folder;
}

/** Starts a process in a group of its own. What is left of the group is killed when the process ends or its time is up. */
export function start([program, ...args], { cwd = repository, env = {}, seconds = 180 } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const started = { output: '', errors: '', running: true, signal: name => child.kill(name), kill };
  child.stdout.setEncoding('utf8').on('data', text => (started.output += text));
  child.stderr.setEncoding('utf8').on('data', text => (started.errors += text));
  const timer = setTimeout(() => {
    started.errors += `\nKilled after ${seconds} s.`;
    kill();
  }, seconds * 1000);
  child.on('exit', kill).on('error', error => (started.errors += error.message));
  started.ended = new Promise(resolve =>
    child.on('close', (code, signal) => {
      clearTimeout(timer);
      started.running = false;
      resolve(code ?? signal);
    }),
  );
  started.succeeds = async () => {
    const code = await started.ended;
    if (code !== 0)
      throw new Error(`${program} ended with ${code}:\n${started.output.slice(-3000)}${started.errors.slice(-3000)}`);
    return started.output;
  };
  return started;

  function kill() {
    try {
      if (started.running && child.pid) process.kill(-child.pid, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
}

/** The standard output of a process that must succeed. */
export const run = (command, options) => start(command, options).succeeds();

export const nugetCache = async () =>
  (await run(['dotnet', 'nuget', 'locals', 'global-packages', '--list'])).replace('global-packages:', '').trim();

export async function waitUntil(description, condition, seconds) {
  const deadline = Date.now() + seconds * 1000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Waited ${seconds} s, in vain, until ${description}.`);
    await sleep(300);
  }
}

/** The variables of a file of NAME=VALUE lines. */
export const variablesIn = text => Object.fromEntries([...text.matchAll(/^(\w+)=(.*)$/gm)].map(match => match.slice(1)));
