// A progress line for a terminal, drawn from the figures that `measure` records. Where there is an OpenTelemetry meter,
// pass that to `measure` instead.

import { defer, doFinally, measure, pipe } from 'rxflume';

const onTerminal = process.stderr.isTTY === true;

/** Wipes the line. Call it before printing anything else while the stream runs. */
export function clearProgress() {
  if (onTerminal) process.stderr.write('\r\x1b[K');
}

/** An operator that shows how many items have passed it, how fast, and which side of it is the slower. */
export function progress(noun) {
  if (!onTerminal) return (source) => source;
  return (source) =>
    defer(() => {
      const meter = new PolledMeter();
      const timer = setInterval(() => draw(noun, meter.read()), 100).unref();
      const stop = () => {
        clearInterval(timer);
        clearProgress();
      };
      return pipe(source, measure(noun, { meter }), doFinally(stop));
    });
}

function draw(noun, { 'rxflume.items': items, source, demand }) {
  const whole = (n) => Math.round(n).toLocaleString('en-US');
  const seconds = source + demand;
  const slower = source > demand ? 'the source' : 'the consumer';
  const share = whole((100 * Math.max(source, demand)) / seconds);
  const line = `${whole(items)} ${noun}, ${whole(items / seconds)}/s, waiting for ${slower} ${share}% of the time`;
  clearProgress();
  // A line that wraps could not be wiped.
  process.stderr.write(line.slice(0, (process.stderr.columns || 80) - 1));
}

/** As much of a meter as `measure` needs. */
class PolledMeter {
  #callbacks = [];

  createObservableCounter(name) {
    return { addCallback: (callback) => this.#callbacks.push([name, callback]) };
  }

  createObservableUpDownCounter(name) {
    return this.createObservableCounter(name);
  }

  /** The figures by instrument, and the waiting times by side. */
  read() {
    const figures = {};
    for (const [name, callback] of this.#callbacks) {
      callback({ observe: (value, attributes) => (figures[attributes['rxflume.waiting_for'] ?? name] = value) });
    }
    return figures;
  }
}
