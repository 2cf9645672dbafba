import { walk } from 'estree-walker';
import MagicString from 'magic-string';

const COPIES = 4;

/**
 * A Rollup plugin that repeats the body of each `unrolled: for (;;)` loop. The meaning stays the same, but V8 keeps
 * its type feedback by call site, so each turn of the loop gets its own. Compression removes the repeats again.
 */
export const unroll = {
  name: 'unroll',
  transform(code) {
    if (!code.includes('unrolled:')) return null;
    const text = new MagicString(code);
    walk(this.parse(code), {
      enter: (node) => {
        if (node.type !== 'LabeledStatement' || node.label.name !== 'unrolled') return;
        const { type, test, update, body } = node.body;
        if (type !== 'ForStatement' || test || update) this.error('only `for (;;)` can be unrolled', node.start);
        text
          .appendLeft(body.start, '{')
          .appendLeft(body.end, `${code.slice(body.start, body.end).repeat(COPIES - 1)}}`);
      },
    });
    return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) };
  },
};
