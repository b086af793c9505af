// Runs the commands of a Markdown page. The word after a block's opening fence says what is done with it:
//
//   sh                    Run. All of a page's blocks share one bash, from top to bottom, and no command may fail.
//   console               Lines that start with "$ " are run, and their standard output must be the lines below them.
//   sh not-run="REASON"   Not run.
//   ANY file=NAME         Written to that file, for the commands that follow.
//   anything else         Only shown.
import assert from 'node:assert/strict';
import { read, run, scratchFolder, write } from './system.mjs';

const onlyShown = ['text', 'yaml', 'json', 'csharp', 'python', 'ini', 'mermaid', 'math', 'xml', 'tsv', 'csv', 'diff', 'r'];
const looksLikeCommand = /^ {4,}(\$ |geomfpop |dotnet |docker |kubectl |(scripts|deploy|\.ci)\/)/;

/** In a console block: a command after "$ " with its continuation lines, and then the lines up to the next command. */
const commandAndOutput = /^\$ ((?:.*\\\n)*.*\n)((?:(?!\$ ).*\n)*)/gm;

/** The NAME=VALUE and NAME="VALUE" pairs that follow an opening fence's language. */
function attributesOf(text) {
  const pairs = [...text.matchAll(/([\w-]+)=(?:"([^"]+)"|([^\s"]+))/g)];
  return Object.fromEntries(pairs.map(([, name, quoted, bare]) => [name, quoted ?? bare]));
}

function blocksOf(page) {
  const blocks = [];
  let open;
  for (const [index, line] of page.split('\n').entries()) {
    const fence = /^( *)```(\w*)(.*)/.exec(line);
    if (fence && !open) {
      const [, indent, language, attributes] = fence;
      assert(
        ['sh', 'console', ...onlyShown].includes(language),
        `Line ${index + 1}: name the block sh, console or ${onlyShown}.`,
      );
      open = { ...attributesOf(attributes), line: index + 1, indent: indent.length, language, text: '' };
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

/** Throws if a command fails or prints anything but what the page shows. Returns how many blocks were run. */
export async function runPage(page, { commandPrefix = [], ...options }) {
  const work = scratchFolder();
  const script = ['set -eE', `trap 'echo "Failed, in the block at line $block_line: $BASH_COMMAND" >&2' ERR`];
  const outputs = [];
  let blocksRun = 0;
  for (const block of blocksOf(page).filter(each => !each['not-run'])) {
    script.push(`block_line=${block.line}`);
    if (block.file) {
      write(`${work}/${block.line}`, block.text);
      script.push(`cp '${work}/${block.line}' '${block.file}'`);
    } else if (block.language === 'sh') {
      script.push(block.text);
      blocksRun++;
    } else if (block.language === 'console') {
      assert(block.text.startsWith('$ '), `Line ${block.line}: a console block starts with "$ ".`);
      for (const [, command, expected] of block.text.matchAll(commandAndOutput)) {
        const file = `${work}/output-${outputs.length}`;
        outputs.push({ command, expected, file });
        script.push(`{\n${command}} >'${file}'`);
      }
      blocksRun++;
    }
  }

  write(`${work}/page.sh`, script.join('\n'));
  await run([...commandPrefix, 'bash', `${work}/page.sh`], options);
  for (const { command, expected, file } of outputs)
    assert(read(file) === expected, `${command}printed:\n${read(file)}and the page shows:\n${expected}`);
  return blocksRun;
}
