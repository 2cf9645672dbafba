import type { PullSource } from '../../src/drains/pull-drain.js';
import { EMPTY, type Empty } from '../../src/protocol/sentinels.js';
import type { TextInlet } from './text-inlet.js';

/** Cuts text into lines, one for each pull. */
export class LineReader implements PullSource<string> {
  private text = '';
  private position = 0;
  /** Where the next LF and the next CR are, or the text's length. Keeping both searches each character once. */
  private lf = -1;
  private cr = -1;
  /** The start of the current line, from earlier chunks. It is never searched again. */
  private partial = '';
  /** The last chunk ended with a CR, so an LF at the start of the next one belongs to it. */
  private afterCr = false;
  private lines = 0;

  constructor(
    private readonly input: TextInlet,
    private readonly maxLength: number,
    private readonly tooLong: (line: number) => Error,
    private readonly onEnd: (signal: unknown) => void,
  ) {}

  pull(): string | Empty {
    do {
      const { text, position, partial } = this;
      if (position === text.length) continue;
      if (this.lf < position) this.lf = find(text, '\n', position);
      if (this.cr < position) this.cr = find(text, '\r', position);
      const { lf, cr } = this;
      const end = lf < cr ? lf : cr;
      if (partial.length + end - position > this.maxLength) throw this.tooLong(this.lines + 1);
      const line = partial + text.slice(position, end);
      if (end < text.length) {
        this.position = lf === end + 1 && lf < text.length ? end + 2 : end + 1;
        this.partial = '';
        this.lines++;
        return line;
      }
      this.partial = line;
      this.position = end;
    } while (this.refill());
    return this.lastLine();
  }

  liveSource(): string | undefined {
    return this.input.chunks.liveSource();
  }

  settle(): void {
    const input = this.input;
    if (this.position < this.text.length || !input.finished) return;
    if (this.partial === '' || !input.completed) this.onEnd(input.ending(this.lines + 1));
  }

  release(): void {
    this.text = this.partial = '';
    this.position = 0;
    this.input.chunks.cancel();
  }

  private refill(): boolean {
    const text = this.input.poll();
    if (text === '') return false;
    this.text = text;
    this.position = this.afterCr && text.startsWith('\n') ? 1 : 0;
    this.afterCr = text.endsWith('\r');
    this.lf = this.cr = -1;
    return true;
  }

  private lastLine(): string | Empty {
    const { partial, input } = this;
    if (partial === '' || !input.completed) return EMPTY;
    this.partial = '';
    return partial;
  }
}

function find(text: string, character: string, from: number): number {
  const index = text.indexOf(character, from);
  return index < 0 ? text.length : index;
}
