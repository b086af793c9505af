// Presses Tab in bash, zsh and fish, with the script that `geomfpop completion` prints for each.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run, scratchFolder, write } from './support/system.mjs';

const folder = scratchFolder();
write(`${folder}/tumour.tsv`, '');

// Bash and zsh complete only on a terminal, so zsh's zpty module gives each one and types into it.
const typeTab = `
  zmodload zsh/zpty
  zpty shell "$1"
  zpty -w shell "$2"
  zpty -w shell 'geomfpop() { echo "GOT"":$*:END"; }; echo SET""UP'
  zpty -r shell said '*SETUP*'
  shift 2
  for line; do
    zpty -w shell "geomfpop $line"$'\\t'
    zpty -r shell said '*GOT:*:END*'
    print -r -- "\${\${said##*GOT:}%%:END*}"
  done
  zpty -d shell`;

const onTerminal = (shell, setup) => lines =>
  run(['zsh', '-fc', typeTab, 'zsh', shell, setup, ...lines], { cwd: folder, env: { TERM: 'vt100', HOME: folder }, seconds: 60 });

const shells = {
  bash: onTerminal('bash --norc', 'source <(geomfpop completion bash)'),
  zsh: onTerminal('zsh -f', 'autoload -U compinit; compinit -uD; source <(geomfpop completion zsh)'),
  fish: lines =>
    run(
      [
        'fish',
        '--no-config',
        '-c',
        `
    geomfpop completion fish | source
    for line in $argv
      set -l offers (complete -C "geomfpop $line" | string replace -r '\\t.*' '')
      if test (count $offers) = 1; string replace -r -- '[^ ]*$' $offers "$line"; else; echo $line; end
    end`,
        ...lines,
      ],
      { cwd: folder, env: { HOME: folder } },
    ),
};

/** Each line as it is typed, and as it must be after Tab. */
const cases = {
  seg: 'segment',
  'schedule ad': 'schedule add',
  'schedule add --cro': 'schedule add --cron',
  'segment tum': 'segment tumour.tsv',
  'segment silo --pena': 'segment silo --penalty',
  'segment --model po': 'segment --model poisson',
  'segment --model=neg': 'segment --model=negbin',
  'segment --summary tum': 'segment --summary tumour.tsv',
  'segment -o tum': 'segment -o tumour.tsv',
  'segment --threads tum': 'segment --threads tum',
  'status --format js': 'status --format json',
  'completion z': 'completion zsh',
};

for (const [name, complete] of Object.entries(shells)) {
  test(`${name} completes commands, options, values and files`, async () => {
    const completed = await complete(Object.keys(cases));
    assert.deepEqual(
      completed
        .trim()
        .split('\n')
        .map(line => line.trim()),
      Object.values(cases),
    );
  });
}
