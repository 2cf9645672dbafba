import { failOuter } from '../operators/flatten/outer.js';
import { EMPTY } from '../src/protocol/sentinels.js';
import type { Rule, StepWriter } from '../src/stages/rule.js';
import type { SliceEmitter } from '../src/stages/slice.js';
import { finish, type Receipt, type Stage } from '../src/stages/stage.js';
import { accumulateOrSeed, Code, Declarations, nameFor } from './code.js';
import type { Profile } from './profile.js';
import { failedInner, giveUp, inlines, reject, restOf, runInner } from './runtime.js';
import { titleOf } from './shape.js';
import { writeInline } from './write-inline.js';

/** Emits a slice as `emitSlice` does. It returns nothing, and has done nothing, if the stages are not as expected. */
export type Loop = (emitter: SliceEmitter, items: unknown, at: number, end: number) => number | undefined;

/** The `onNext` of a chain's first stage. */
export type Push = (this: Stage, value: unknown) => Receipt;

/** V8 boxes the numbers of a loop that it optimizes under way. So the inner of two loops is started afresh this often. */
const STRETCH = 1024;

/** Writes the loop that carries an array or a range through a chain of stages, with their state in variables. */
export function writeLoop(profile: Profile, root: 'array' | 'range'): Loop {
  const writer = new ChainWriter(profile, true, 'return undefined;');
  const body = writer.stepsFrom(0, { counted: 'counted', used: 'used' });
  const more = `at < ${root === 'array' ? 'items.length' : 'end'} && !emitter.missed && !outdated`;
  const asNumbers = [...writer.numbers]
    .map((name) => `if (typeof ${name} !== 'number') break run;\n${name} = +${name};`)
    .join('\n');
  const text = `return function compiledLoop(emitter, items, at, end) {
      const stage0 = emitter.downstream;
      const counted = emitter.requested !== Infinity;
      ${writer.prologue}
      let exit, outdated = false;
      run: while (${more}) {
        ${asNumbers}
        for (let left = ${STRETCH}; left > 0 && ${more}; left--) {
          if (counted && emitter.requested <= 0) break run;
          let value = ${root === 'array' ? 'items[at++]' : 'at++'};
          let used = true;
          ${body}
          if (counted && used) emitter.requested--;
          ${profile.rules.some((rule) => rule.flattening) ? asNumbers : ''}
        }
      }
      ${SAVE}
      exit?.();
      return at;
    };`;
  return writer.build(root, text);
}

/** Writes the `onNext` that carries one item through a chain of stages. `retire` takes over when they have changed. */
export function writePush(profile: Profile, retire: (head: Stage, value: unknown) => Receipt): Push {
  const writer = new ChainWriter(profile, false, 'return retire(stage0, value);');
  writer.code.use('retire', retire);
  const body = writer.stepsFrom(0, { counted: 'true', used: 'used' });
  const text = `return function compiledOnNext(value) {
      const stage0 = this;
      if (stage0.done) return;
      ${writer.prologue}
      let used = true;
      ${body}
      return used ? undefined : false;
    };`;
  return writer.build('onNext', text);
}

/** Stand for the code that stores and reloads every variable, which is known only at the end. */
const SAVE = '@save';
const LOAD = '@load';

/** The stages from one emitter or drain to the next. Each name is a variable. */
interface Segment {
  /** Its demand is limited. */
  readonly counted: string;
  /** The current item has used demand. */
  readonly used: string;
}

class ChainWriter {
  readonly code = new Code();
  readonly prologue = new Declarations();
  /** The field that each variable stands for. */
  readonly homes = new Map<string, string>();
  /** The variables that hold numbers. Arithmetic on every way into the loop lets V8 keep them unboxed. */
  readonly numbers = new Set<string>();
  private readonly rules: readonly Rule[];

  constructor(
    private readonly profile: Profile,
    private readonly looping: boolean,
    private readonly mismatch: string,
  ) {
    this.rules = profile.rules;
  }

  build<F>(source: string, text: string): F {
    const homes = [...this.homes];
    const body = text
      .replaceAll(SAVE, homes.map(([name, home]) => `${home} = ${name};`).join('\n'))
      .replaceAll(LOAD, homes.map(([name, home]) => `${name} = ${home};`).join('\n'));
    return this.code.build([source, ...this.rules.map((rule) => rule.name)].join(' → '), body);
  }

  stepsFrom(i: number, segment: Segment): string {
    const rule = this.rules[i];
    if (!rule) return `${segment.used} = ${this.senderOf(i)}.downstream.onNext(value) !== false;`;
    if (i > 0) {
      const kind = this.code.use(`kind${i}`, rule.behavior);
      // A backlog may have been put in since the chain was looked at.
      const check = `if (stage${i}.behavior !== ${kind}) ${this.mismatch}`;
      this.prologue.add(`stage${i}`, `const stage${i} = ${this.senderOf(i)}.downstream;\n${check}`);
    }
    const step = this.step(i, segment);
    if (rule.guard) this.prologue.add(`guard${i}`, `if (!(${rule.guard(step)})) ${this.mismatch}`);
    return `// ${rule.name}\n${rule.flattening ? this.flatten(i, step) : rule.item(step)}`;
  }

  /** What sends items to stage `i`. */
  private senderOf(i: number): string {
    return `${this.rules[i - 1]!.flattening ? 'drain' : 'stage'}${i - 1}`;
  }

  private constant(name: string, value: string): string {
    return this.prologue.add(name, `const ${name} = ${value};`);
  }

  /** Ends the stream by a call, which must find the stages up to date. */
  private leave(action: string, ...args: string[]): string {
    if (!this.looping) return `return void ${action}(${args.join(', ')});`;
    return `{\nexit = ${action}.bind(undefined, ${args.join(', ')});\nbreak run;\n}`;
  }

  private step(i: number, segment: Segment): StepWriter {
    const { code, looping } = this;
    const stage = `stage${i}`;
    const arg = this.constant(`arg${i}`, `${stage}.arg`);
    const numeric = looping && this.profile.numeric[i]!;
    let called = false;
    const index = (): string => {
      if (!looping) return `${stage}.index`;
      this.homes.set(`index${i}`, `${stage}.index`);
      return this.prologue.add(`index${i}`, `let index${i} = ${stage}.index;`);
    };
    const unlessCancelled = (item = 'value'): string =>
      `if (stage0.done) ${this.leave(code.use('giveUp', giveUp), stage, item)}`;
    return {
      get index(): string {
        return index();
      },
      stage,
      arg,
      seed: 'undefined',
      // A cancel anywhere in the chain reaches its first stage before it returns.
      cancelled: 'stage0.done',
      option: (name) => this.constant(`${name}${i}`, `${arg}?.${name}`),
      variable: (path) => {
        if (!looping) return `${stage}.${path}`;
        const name = nameFor(path, `${i}`);
        const home = `${stage}.${path}`;
        this.homes.set(name, home);
        if (numeric) this.numbers.add(name);
        const asNumber = `if (typeof ${home} !== 'number') ${this.mismatch}\nlet ${name} = +${home};`;
        return this.prologue.add(name, numeric ? asNumber : `let ${name} = ${home};`);
      },
      accumulate: (name) => (numeric ? `${arg}(${name}, value)` : accumulateOrSeed(code, arg, name)),
      field: (path) => `${stage}.${path}`,
      local: (name) => `${name}${i}`,
      use: (name, value) => code.use(name, value),
      call: (statements) => {
        called = true;
        const fail = this.rules[i]!.flattening ? code.use('failOuter', failOuter) : code.use('reject', reject);
        return `try {\n${statements}\n} catch (error) {\n${this.leave(fail, stage, 'value', 'error')}\n}`;
      },
      unlessCancelled,
      next: () => `${called ? unlessCancelled() : ''}
${this.stepsFrom(i + 1, segment)}`,
      drop: () => `if (${segment.counted}) ${segment.used} = ${stage}.drop() !== false;`,
      receipt: (expression) => `${segment.used} = ${expression === 'undefined' ? true : `(${expression}) !== false`};`,
      finish: () => this.leave(code.use('finish', finish), stage),
      leave: (action) => this.leave(action, stage, 'value'),
      resolve: (expression) => `${stage}.state.result.resolve(${expression});`,
      interpret: () =>
        `${segment.used} = ${code.use(`onNext${i}`, (this.rules[i]!.behavior as Stage['behavior']).onNext)}.call(${stage}, value) !== false;`,
    };
  }

  /** Runs each inner stream of a known shape as a nested loop, and leaves all others to the operator. */
  private flatten(i: number, step: StepWriter): string {
    const { code, profile, looping } = this;
    const rule = this.rules[i]!;
    const { drainPath, mapperPath, idle } = rule.flattening!;
    const [stage, result, inner, label] = [step.stage, `result${i}`, `inner${i}`, `flatten${i}`];
    const drain = this.constant(`drain${i}`, step.arg + drainPath);
    const mapper = this.constant(`mapper${i}`, step.arg + mapperPath);
    const segment = { counted: this.constant(`counted${i}`, `${drain}.requested !== Infinity`), used: `used${i}` };
    const allowed = this.constant(`inlines${i}`, `!${segment.counted} || ${code.use('inlines', inlines)}(${stage})`);
    const abort = looping ? 'break run;' : 'return;';
    const shapes = profile.shapes[i]!.map((shape, n) => {
      const name = `shape${i}_${n}`;
      const loops = writeInline(code, shape, {
        suffix: `_${i}_${n}`,
        input: result,
        mismatch: `break ${name};`,
        cancelled: step.cancelled,
        abort,
        fail: `${inner} = ${code.use('failedInner', failedInner)}(${stage}, error);\nbreak inline${i};`,
        demand: {
          limited: segment.counted,
          requested: `${drain}.requested`,
          rest: (...slice) => `${inner} = ${code.use('restOf', restOf)}(${slice.join(', ')});\nbreak inline${i};`,
        },
        emit: () => `let ${segment.used} = true;
          ${this.stepsFrom(i + 1, segment)}
          if (${segment.counted} && ${segment.used}) ${drain}.requested--;`,
      });
      return `// ${titleOf(shape)}\n${name}: {\n${loops}\n${rule.item(step)}\nbreak ${label};\n}`;
    });
    const ready = [
      allowed,
      `!${drain}.busy`,
      `${drain}.requested > 0`,
      idle(drain),
      ...this.unspliced(i, shapes.length),
    ];
    const site = code.use(`site${i}`, profile.siteAt(i));
    return `${label}: {
        let ${result} = ${code.use('EMPTY', EMPTY)}, ${inner};
        inline${i}: if (${ready.join(' && ')}) {
          ${step.call(`${result} = ${mapper}(value, ${step.index}++);`)}
          if (stage0.done) break inline${i};
          ${drain}.latest = undefined;
          ${shapes.join('\n')}
        }
        ${SAVE}
        ${step.receipt(`${code.use('runInner', runInner)}(${site}, stage0, ${stage}, value, ${result}, ${inner})`)}
        ${LOAD}
        ${looping ? `outdated = ${site}.outdated;` : ''}
      }`;
  }

  /** A live inner stream can put a backlog in front of the stage that ends the segment, while the loop runs. */
  private unspliced(i: number, shapes: number): string[] {
    let last = i + 1;
    while (last + 1 < this.rules.length && !this.rules[last]!.flattening) last++;
    const compiled = this.looping && shapes > 0 && last < this.rules.length;
    return compiled ? [`${this.senderOf(last)}.downstream === stage${last}`] : [];
  }
}
