// Runs the commands of a Markdown page. The word after a block's opening fence says what is done with it:
//
//   sh                    Run. All of a page's blocks share one bash, from top to bottom, and no command may fail.
//   console               Lines that start with "$ " are run, and their standard output must be the lines below them.
//   sh not-run="REASON"   Not run.
//   ANY file=NAME         Written to that file, for the commands that follow.
//   anything else         Only shown.
import assert from 'node:assert/strict';
import { read, run, scratchFolder, write } from './system.mjs';

const shown = ['text', 'yaml', 'json', 'csharp', 'python', 'ini', 'mermaid', 'math', 'xml', 'tsv', 'csv', 'diff', 'r'];
const looksLikeCommand = /^ {4,}(\$ |geomfpop |dotnet |docker |kubectl |(scripts|deploy|\.ci)\/)/;

function blocksOf(page) {
  const blocks = [];
  let open;
  for (const [index, line] of page.split('\n').entries()) {
    const fence = /^( *)```(\w*)(.*)/.exec(line);
    if (fence && !open) {
      const attributes = [...fence[3].matchAll(/([\w-]+)=(?:"([^"]+)"|([^\s"]+))/g)].map(pair => [pair[1], pair[2] ?? pair[3]]);
      open = { ...Object.fromEntries(attributes), line: index + 1, indent: fence[1].length, language: fence[2], text: '' };
      assert(['sh', 'console', ...shown].includes(open.language), `Line ${index + 1}: name the block sh, console or ${shown}.`);
      blocks.push(open);
    } else if (fence) {
      open = undefined;
    } else if (open) {
      open.text += `${line.slice(open.indent)}\n`;
    } else {
      assert(!looksLikeCommand.test(line), `Line ${index + 1}: a command belongs in a fenced block, where it is run.`);
    }
  }
  assert(!open, `Line ${open?.line}: the block never ends.`);
  return blocks;
}

/** Throws if a command fails or prints something else than the page shows. Returns how many blocks were run. */
export async function runPage(page, { within = [], ...options }) {
  const work = scratchFolder();
  const script = ['set -eE', `trap 'echo "Failed, in the block at line $block_line: $BASH_COMMAND" >&2' ERR`];
  const outputs = [];
  let count = 0;
  for (const block of blocksOf(page).filter(each => !each['not-run'])) {
    script.push(`block_line=${block.line}`);
    if (block.file) {
      write(`${work}/${block.line}`, block.text);
      script.push(`cp '${work}/${block.line}' '${block.file}'`);
    } else if (block.language === 'sh') {
      script.push(block.text);
      count++;
    } else if (block.language === 'console') {
      assert(block.text.startsWith('$ '), `Line ${block.line}: a console block starts with "$ ".`);
      for (const [, command, expected] of block.text.matchAll(/^\$ ((?:.*\\\n)*.*\n)((?:(?!\$ ).*\n)*)/gm)) {
        outputs.push({ command, expected, file: `${work}/output-${outputs.length}` });
        script.push(`{\n${command}} >'${outputs.at(-1).file}'`);
      }
      count++;
    }
  }

  write(`${work}/page.sh`, script.join('\n'));
  await run([...within, 'bash', `${work}/page.sh`], options);
  for (const { command, expected, file } of outputs)
    assert(read(file) === expected, `${command}printed:\n${read(file)}and the page shows:\n${expected}`);
  return count;
}
