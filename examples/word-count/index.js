// Counts the words of a text file of any size. Memory grows with the vocabulary, not with the file.
//
//   npm start -- [FILE] [--encoding LABEL] [--max-length CHARACTERS]

import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { bufferCount, doOnNext, filter, forEach, map, pipe, splitLines } from 'rxflume';
import { fromReadable } from 'rxflume/node';
import { progress } from '../progress.js';

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['’]\p{L}+)*/gu;
const USAGE = 'usage: npm start -- [FILE] [--encoding LABEL] [--max-length CHARACTERS]';

async function countWords(file, textOptions) {
  const totals = { bytes: 0, lines: 0, words: 0, counts: new Map() };
  await pipe(
    fromReadable(() => createReadStream(file)),
    doOnNext((chunk) => (totals.bytes += chunk.length)),
    splitLines(textOptions),
    doOnNext(() => totals.lines++),
    progress('lines'),
    map((line) => line.toLowerCase().normalize().match(WORD)),
    filter((words) => words !== null),
    bufferCount(1000),
    // The file is read only as fast as these calls finish.
    forEach((batch) => save(totals, batch)),
  );
  return totals;
}

/** The slow consumer: like a database, it takes a moment for each batch. */
async function save(totals, batch) {
  await sleep(1);
  for (const words of batch) {
    totals.words += words.length;
    for (const word of words) {
      const entry = totals.counts.get(word);
      if (entry) entry.count++;
      // A copy, because a slice of a string keeps the whole chunk that it came from in memory.
      else totals.counts.set(Buffer.from(word).toString(), { count: 1 });
    }
  }
}

function print(file, { bytes, lines, words, counts }, seconds) {
  const whole = (n) => Math.round(n).toLocaleString('en-US');
  const megabytes = (n) => `${(n / 1e6).toFixed(1)} MB`;
  console.log(file);
  console.log(`${whole(lines)} lines, ${whole(words)} words, ${whole(counts.size)} distinct`);
  const commonest = [...counts].sort(([, a], [, b]) => b.count - a.count).slice(0, 10);
  for (const [word, { count }] of commonest) console.log(`${whole(count).padStart(12)}  ${word}`);
  const speed = `${megabytes(bytes / seconds)}/s, ${whole(lines / seconds)} lines/s`;
  console.log(`throughput: ${megabytes(bytes)} in ${seconds.toFixed(2)} s (${speed})`);
  console.log(`peak memory: ${megabytes(process.resourceUsage().maxRSS * 1024)}`);
}

function explain(error, file) {
  if (error.code === 'ENOENT') return `${file}: no such file`;
  if (error.code === 'EISDIR') return `${file} is a directory`;
  if (error.code === 'ERR_INVALID_TEXT') return `${error.message} (--encoding LABEL)`;
  if (error.code === 'ERR_LINE_TOO_LONG') return `${error.message} (--max-length CHARACTERS)`;
  return error.code?.startsWith('ERR_PARSE_ARGS') ? USAGE : error.message;
}

let file;
try {
  const options = { encoding: { type: 'string' }, 'max-length': { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length > 1) throw new Error(USAGE);
  // npm runs scripts in the package's root, and keeps the caller's directory in INIT_CWD.
  file = resolve(process.env.INIT_CWD ?? '', positionals[0] ?? createRequire(import.meta.url).resolve('typescript'));
  const maxLength = values['max-length'] && Number(values['max-length']);
  const start = performance.now();
  const totals = await countWords(file, { encoding: values.encoding, maxLength });
  print(file, totals, (performance.now() - start) / 1000);
} catch (error) {
  console.error(`word-count: ${explain(error, file)}`);
  process.exitCode = 1;
}
