import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { ROOT, shownOutput, type Example } from './extract.js';

const MARK = '\0';

const COMPILER_OPTIONS = {
  strict: true,
  target: 'es2022',
  module: 'nodenext',
  lib: ['esnext', 'dom'],
  types: ['node'],
  checkJs: true,
  experimentalDecorators: true,
  skipLibCheck: true,
  rootDir: '.',
  outDir: 'out',
};

/** Type-checks and runs examples as a user of the built package would, and lists the faults of each. */
export function check(examples: Example[]): Map<Example, string[]> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'rxflume-docs-')));
  const faults = new Map(examples.map((example) => [example, [] as string[]]));
  try {
    const project = makeProject(folder, examples);
    for (const [example, fault] of compile(project, examples)) faults.get(example)!.push(fault);
    for (const [example, fault] of run(project, examples)) faults.get(example)!.push(fault);
    return faults;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Each page gets a folder. An example that opens with a file name in a comment can be imported by that name. */
function pathOf({ file, line, language, code }: Example): string {
  return join(file, /^\/\* ([\w.-]+\.[jt]s) \*\//.exec(code)?.[1] ?? `${line}.${language}`);
}

/** The project sees the checkout as `rxflume` and, one folder up, the checkout's own packages. */
function makeProject(folder: string, examples: Example[]): string {
  const project = join(folder, 'project');
  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text);
  };
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  symlinkSync(ROOT, join(project, 'node_modules/rxflume'), 'junction');
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  write('package.json', '{ "type": "module" }');
  write('tsconfig.json', JSON.stringify({ compilerOptions: COMPILER_OPTIONS, files: examples.map(pathOf) }));
  for (const example of examples) write(pathOf(example), example.code);
  return project;
}

function* compile(project: string, examples: Example[]): Generator<[Example, string]> {
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const options = { cwd: project, encoding: 'utf8' } as const;
  const { stdout, stderr, status } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], options);
  if (status === 0) return;
  for (const message of stdout.trim().split(/\n(?=\S)/)) {
    const example = examples.find((example) => resolve(message).startsWith(`${resolve(pathOf(example))}(`));
    if (!example) throw new Error(`The compiler failed outside the examples: ${message}${stderr}`);
    yield [example, message.slice(pathOf(example).length)];
  }
}

/** One process runs them all. When an example brings it down, another takes the rest. */
function* run(project: string, examples: Example[]): Generator<[Example, string]> {
  const waiting = examples.filter(({ runs }) => runs);
  while (waiting.length > 0) {
    const scripts = waiting.map((example) => join('out', pathOf(example).replace(/\.ts$/, '.js')));
    const { stdout, stderr, status } = spawnSync(process.execPath, [join(__dirname, 'runner.js'), ...scripts], {
      cwd: project,
      env: { ...process.env, FORCE_COLOR: undefined },
      encoding: 'utf8',
      timeout: 120_000,
    });
    const outputs = stdout.split(MARK).slice(1);
    const complaints = stderr.split(MARK).slice(1);
    if (outputs.length === 0) throw new Error(`The runner did not start: ${stderr}`);
    for (const [i, output] of outputs.entries()) {
      const example = waiting.shift()!;
      const shown = shownOutput(example);
      if (output !== shown) yield [example, `shows ${JSON.stringify(shown)} but prints ${JSON.stringify(output)}`];
      if (complaints[i]) yield [example, `writes to stderr: ${complaints[i]}`];
      else if (status !== 0 && i === outputs.length - 1) yield [example, `ends its process with status ${status}`];
    }
  }
}
