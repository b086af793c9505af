// Follows deploy/Dockerfile without a container engine. This machine's SDK and runtime stand in for the two base images.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { DockerfileParser } from 'dockerfile-ast';
import { checkout, copy, read, scratchFolder, write } from './system.mjs';

/** Leaves the last stage's files in `folder`/files, and its settings in `folder`/image.json. */
async function buildImage(folder) {
  const context = await checkout(...[...read('.dockerignore').matchAll(/^!(.*)/gm)].map(match => match[1]));
  const instructions = DockerfileParser.parse(read('deploy/Dockerfile')).getInstructions();
  const lastStage = instructions.findLast(instruction => instruction.getKeyword() === 'FROM');
  const stages = {};
  let stage;
  for (const instruction of instructions) {
    const words = instruction.getArguments().map(argument => argument.getValue());
    const flag = name =>
      instruction
        .getFlags()
        .find(each => each.getName() === name)
        ?.getValue();
    const inStage = name => path.join(stage.root, path.resolve(stage.cwd, name));
    switch (instruction.getKeyword()) {
      case 'FROM':
        stage = { root: instruction === lastStage ? `${folder}/files` : scratchFolder(), cwd: '/', user: '0', env: {} };
        stages[words[2] ?? 'last'] = stage;
        break;
      case 'WORKDIR':
        stage.cwd = words[0];
        break;
      case 'COPY':
        for (const source of words.slice(0, -1)) {
          const target = words.at(-1).endsWith('/') ? words.at(-1) + path.basename(source) : words.at(-1);
          copy(path.join(flag('from') ? stages[flag('from')].root : context, source), inStage(target));
        }
        break;
      case 'RUN':
        // Unlike start(), this keeps the build in the caller's session, the only place where Linux applies its nice value.
        execFileSync('timeout', ['20m', 'sh', '-c', words.join(' ')], { cwd: inStage('.'), stdio: 'inherit' });
        break;
      case 'ENV':
        for (const variable of instruction.getProperties())
          stage.env[variable.getName()] = variable.getValue().replace(/\$\{PATH\}/, '/usr/bin:/bin');
        break;
      case 'USER':
        stage.user = words[0];
        break;
      case 'EXPOSE':
        stage.ports = words.map(Number);
        break;
      case 'ENTRYPOINT':
        stage.entrypoint = JSON.parse(instruction.getArgumentsContent());
        break;
      default:
        assert.equal(instruction.getKeyword(), 'LABEL', 'This check does not follow that instruction.');
    }
  }
  write(`${folder}/image.json`, JSON.stringify(stage));
}

await buildImage(process.argv[2]);
