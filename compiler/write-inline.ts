import { attachStage } from '../src/flowable/assembly.js';
import { Flowable } from '../src/flowable/flowable.js';
import { EMPTY } from '../src/protocol/sentinels.js';
import type { StepWriter } from '../src/stages/rule.js';
import { attachScalar } from '../src/stages/scalar.js';
import { attachSlice } from '../src/stages/slice.js';
import { accumulateOrSeed, Declarations, nameFor, type Code } from './code.js';
import type { Shape } from './shape.js';

/** The code around a stream that runs inline. */
export interface Surroundings {
  /** Keeps this stream's names apart from those of other streams in the function. */
  readonly suffix: string;
  /** The variable that holds the stream. */
  readonly input: string;
  /** Runs when the stream has another shape, before anything has happened. */
  readonly mismatch: string;
  readonly cancelled: string;
  /** Runs once `cancelled` holds. */
  readonly abort: string;
  /** Runs when a callback has thrown `error`. */
  readonly fail: string;
  /** Runs after the guards, and before the stream. */
  readonly start?: string;
  /** The demand, where it may be limited. */
  readonly demand?: {
    readonly limited: string;
    readonly requested: string;
    /** Takes the rest of a slice that has outrun it. */
    rest(items: string, start: string, end: string): string;
  };
  /** Sends `value` on. */
  emit(): string;
}

/** Writes a synchronous stream as plain loops, with all its state in variables. It has no stages and no subscription. */
export function writeInline(code: Code, shape: Shape, around: Surroundings): string {
  return new InlineWriter(code, shape, around).write();
}

class InlineWriter {
  private readonly constants = new Declarations();
  private readonly variables = new Declarations();
  /** The reducers that can end early. */
  private readonly resolving = new Set<number>();
  private readonly stop: string;

  constructor(
    private readonly code: Code,
    private readonly shape: Shape,
    private readonly around: Surroundings,
  ) {
    this.stop = `if (${around.cancelled}) ${around.abort}`;
  }

  write(): string {
    const { steps } = this.shape;
    const body = this.parts();
    const guards = steps.map((rule, i) => rule.guard && `if (!(${rule.guard(this.step(i))})) ${this.around.mismatch}`);
    // Stages start from the last to the first.
    const starts = steps.map((rule, i) => rule.start?.(this.step(i))).reverse();
    const start = this.around.start;
    return [this.match(), this.constants, ...guards, this.fitsDemand(), start, this.variables, ...starts, body]
      .filter(Boolean)
      .join('\n');
  }

  private name(name: string): string {
    return name + this.around.suffix;
  }

  /** Checks the shape, and names its links and its source. */
  private match(): string {
    const { code, shape, around } = this;
    const [source, items] = [this.name('source'), this.name('items')];
    const unless = (condition: string): string => `if (!(${condition})) ${around.mismatch}`;
    if (shape.root === 'bare array')
      return `${unless(`Array.isArray(${around.input})`)}\nconst ${items} = ${around.input};`;
    const lines = [
      unless(`${around.input} instanceof ${code.use('Flowable', Flowable)}`),
      `let ${source} = ${around.input};`,
    ];
    for (let i = shape.steps.length - 1; i >= 0; i--) {
      const link = this.name(`link${i}`);
      const kind = code.use(this.name(`kind${i}`), shape.steps[i]!.behavior);
      lines.push(
        `const ${link} = ${source}.data;`,
        unless(`${source}.start === ${code.use('attachStage', attachStage)} && ${link}.behavior === ${kind}`),
        `${source} = ${source}.parent;`,
      );
    }
    if (shape.root === 'just') lines.push(unless(`${source}.start === ${code.use('attachScalar', attachScalar)}`));
    else {
      lines.push(
        unless(`${source}.start === ${code.use('attachSlice', attachSlice)}`),
        `const { items: ${items}, start: ${this.name('start')}, end: ${this.name('end')} } = ${source}.data;`,
        unless(`${items} ${shape.root === 'range' ? '===' : '!=='} undefined`),
      );
    }
    return lines.join('\n');
  }

  /** A stream with steps cannot pause, so the demand must cover all that it may emit. There is demand for one item. */
  private fitsDemand(): string {
    const { shape, around } = this;
    const demand = around.demand;
    if (!demand || shape.steps.length === 0 || shape.root === 'just' || shape.steps.some((rule) => rule.result))
      return '';
    // An array may grow while it is read.
    const short = shape.root === 'range' ? ` && ${demand.requested} < ${this.name('end')} - ${this.name('start')}` : '';
    return `if (${demand.limited}${short}) ${around.mismatch}`;
  }

  /** A part runs from the source, or from a reducer's result, to the next reducer. */
  private parts(): string {
    const parts = [`${this.label(0)}: ${this.source(this.stepsFrom(0))}`];
    this.shape.steps.forEach((rule, i) => {
      if (!rule.result) return;
      const empty = this.code.use('EMPTY', EMPTY);
      const result = rule.result(this.step(i));
      const early = this.name(`resolved${i}`);
      parts.push(`${this.stop}
        ${this.label(i + 1)}: {
          ${this.resolving.has(i) ? `let value = ${early};\nif (value === ${empty}) {\n${result}\n}` : `let value;\n${result}`}
          if (value === ${empty}) break ${this.label(i + 1)};
          ${this.stepsFrom(i + 1)}
        }`);
    });
    return parts.join('\n');
  }

  private source(body: string): string {
    const { shape, around } = this;
    if (shape.root === 'just') return `{\nlet value = ${this.name('source')}.data;\n${body}\n}`;
    const [at, items] = [this.name('at'), this.name('items')];
    const start = shape.root === 'bare array' ? '0' : this.name('start');
    const [end, item] = shape.root === 'range' ? [this.name('end'), at] : [`${items}.length`, `${items}[${at}]`];
    const demand = shape.steps.length === 0 ? around.demand : undefined;
    return `for (let ${at} = ${start}; ${at} < ${end}; ${at}++) {
        ${this.stop}
        ${demand ? `if (${demand.limited} && ${demand.requested} <= 0) {\n${demand.rest(items, at, end)}\n}` : ''}
        let value = ${item};
        ${body}
      }`;
  }

  /** The label of the part that step `i` is in. */
  private label(i: number): string {
    const first = this.shape.steps.slice(0, i).filter((rule) => rule.result).length;
    return this.name(`part${first}`);
  }

  private stepsFrom(i: number): string {
    const rule = this.shape.steps[i];
    return rule ? `// ${rule.name}\n${rule.item(this.step(i))}` : this.around.emit();
  }

  private step(i: number): StepWriter {
    const { around, constants, variables } = this;
    const place = `${i}${around.suffix}`;
    const link = `link${place}`;
    const arg = constants.add(`arg${place}`, `const arg${place} = ${link}.arg;`);
    const variable = (path: string, initial = 'undefined'): string =>
      variables.add(nameFor(path, place), `let ${nameFor(path, place)} = ${initial};`);
    const finish = (): string => `break ${this.label(i)};`;
    const needsStage = (): never => {
      throw new Error(`the rule of ${this.shape.steps[i]!.name} is not standalone`);
    };
    return {
      get stage(): string {
        return needsStage();
      },
      get index(): string {
        return variable('index', '0');
      },
      arg,
      seed: `${link}.state`,
      cancelled: around.cancelled,
      option: (name) => constants.add(name + place, `const ${name}${place} = ${arg}?.${name};`),
      accumulate: (name) => accumulateOrSeed(this.code, arg, name),
      variable,
      field: variable,
      local: (name) => name + place,
      use: (name, value) => this.code.use(name, value),
      call: (statements) => `try {\n${statements}\n} catch (error) {\n${around.fail}\n}\n${this.stop}`,
      unlessCancelled: () => this.stop,
      next: () => this.stepsFrom(i + 1),
      drop: () => '',
      receipt: () => '',
      finish,
      resolve: (expression) => {
        this.resolving.add(i);
        return `{\n${variable('resolved', this.code.use('EMPTY', EMPTY))} = ${expression};\n${finish()}\n}`;
      },
      leave: needsStage,
      interpret: needsStage,
    };
  }
}
