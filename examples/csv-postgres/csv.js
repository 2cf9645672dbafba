import { concat, defer, empty, mapOptional, pipe, splitLines } from 'rxflume';

const DELIMITERS = [',', ';', '\t', '|'];
/** An unclosed quote would otherwise take the rest of the file into memory. */
const MAX_RECORD_LENGTH = 16 * 1024 * 1024;

/**
 * An operator from the bytes of a CSV file to `{ line, fields }`, the header first. It skips empty rows, and takes the
 * delimiter from the header unless given one. A line break inside quotes becomes LF.
 */
export function parseCsv({ delimiter, encoding } = {}) {
  return (bytes) =>
    defer(() => {
      const parser = new Parser(delimiter);
      const records = pipe(
        bytes,
        splitLines({ encoding }),
        mapOptional((text, index) => parser.read(text, index + 1)),
      );
      return concat(
        records,
        defer(() => parser.end()),
      );
    });
}

export function formatCsv(fields) {
  const quote = (field) => (/[",\r\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field);
  return `${fields.map(quote).join(',')}\n`;
}

class Parser {
  #delimiter;
  #width;
  /** The header has a space after each delimiter, so those in the rows are no part of the values. */
  #spaced = false;
  /** The record being read, and its last field while that is inside quotes. */
  #record;
  #quoted;

  constructor(delimiter) {
    this.#delimiter = delimiter;
  }

  /** Returns the record that this line completes, if any. */
  read(text, line) {
    if (this.#quoted === undefined) {
      if (this.#width === undefined && !this.#mayBeHeader(text, line)) return undefined;
      this.#record = { line, fields: [] };
    }
    if (text.includes('\0')) this.#fail('a NUL character, which Postgres cannot store');
    this.#split(text);
    if (this.#quoted?.length > MAX_RECORD_LENGTH) this.#fail('a quote is never closed');
    if (this.#quoted !== undefined) return undefined;
    const { fields } = this.#record;
    if (fields.every((field) => field.trim() === '')) return undefined;
    // Some programs end every row with a delimiter.
    while (fields.length > (this.#width ?? 0) && fields.at(-1).trim() === '') fields.pop();
    this.#width ??= fields.length;
    if (fields.length === this.#width) return this.#record;
    this.#fail(`${fields.length} fields, but the header has ${this.#width}. The header must be the first row`);
  }

  end() {
    if (this.#quoted !== undefined) this.#fail('a quote is never closed');
    if (this.#width === undefined) throw new Error('the file has no header');
    return empty();
  }

  #mayBeHeader(text, line) {
    if (text.trim() === '') return false;
    // Excel's way to declare the delimiter.
    const declared = /^"?sep=(.)"?$/i.exec(text)?.[1];
    this.#delimiter ??= declared ?? delimiterOf(text, line);
    this.#spaced = text.split(this.#delimiter).every((name, i) => i === 0 || name.startsWith(' '));
    return declared === undefined;
  }

  #split(text) {
    for (let at = 0; at <= text.length;) {
      if (this.#quoted === undefined) {
        let start = at;
        while (text[start] === ' ') start++;
        if (text[start] === '"') [this.#quoted, at] = ['', start + 1];
      }
      const quoted = this.#quoted !== undefined;
      if (quoted) at = this.#readQuoted(text, at);
      if (at < 0) return;
      const next = text.indexOf(this.#delimiter, at);
      const rest = text.slice(at, next < 0 ? text.length : next);
      if (quoted && rest.trim() !== '') this.#fail(`${JSON.stringify(rest.slice(0, 20))} follows a closing quote`);
      this.#record.fields.push(this.#quoted ?? (this.#spaced && at > 0 ? rest.replace(/^ /, '') : rest));
      this.#quoted = undefined;
      at += rest.length + 1;
    }
  }

  /** Returns the place after the closing quote, or -1 when the field goes on in the next line. */
  #readQuoted(text, at) {
    for (let quote = text.indexOf('"', at); quote >= 0; quote = text.indexOf('"', at)) {
      this.#quoted += text.slice(at, quote);
      if (text[quote + 1] !== '"') return quote + 1;
      this.#quoted += '"';
      at = quote + 2;
    }
    this.#quoted += `${text.slice(at)}\n`;
    return -1;
  }

  #fail(problem) {
    throw new Error(`line ${this.#record.line}: ${problem}`);
  }
}

function delimiterOf(header, line) {
  const unquoted = header.replace(/"[^"]*("|$)/g, '');
  const found = DELIMITERS.filter((delimiter) => unquoted.includes(delimiter));
  if (found.length <= 1) return found[0] ?? ',';
  throw new Error(`line ${line}: the delimiter could be any of ${JSON.stringify(found)}. Give --delimiter`);
}
