import { MODES } from '../rows.js';
import { meanSpeedUp, speedUp, times } from './summary.js';

const [WIDTH, LEFT, TOP, ROW, BAR] = [760, 170, 64, 24, 9];
const TICKS = [1, 2, 4, 8, 16];
const LARGEST = 24;
const COLORS = { fresh: '#2a78c9', busy: '#d9730d' };
const LEGEND = { fresh: 'fresh process', busy: 'busy process' };

/** A log scale on which 1, level with RxJS, is where the bars start. Longer bars are cut off, and keep their label. */
const x = (ratio) =>
  Math.round(LEFT + 20 + (Math.log(Math.min(ratio, LARGEST)) / Math.log(LARGEST)) * (WIDTH - LEFT - 70));
const text = (left, y, content, attributes = '') => `<text x="${left}" y="${y}"${attributes}>${content}</text>`;

function bars({ name, ratios, bold }, top) {
  const weight = bold ? ' font-weight="bold"' : '';
  return [
    text(LEFT, top + BAR + 4, name, ` text-anchor="end"${weight}`),
    ...MODES.flatMap((mode, i) => {
      const [from, to] = [x(1), x(ratios[i])].sort((a, b) => a - b);
      const y = top + i * (BAR + 1);
      return [
        `<rect x="${from}" y="${y}" width="${Math.max(1, to - from)}" height="${BAR}" fill="${COLORS[mode]}"/>`,
        text(to + 4, y + BAR - 1, times(ratios[i]), ` font-size="10"${weight}`),
      ];
    }),
  ];
}

/** An SVG of the speed-up over RxJS on each synchronous row, fresh and busy. */
export function chart(rows) {
  const lines = [
    { name: 'geometric mean', ratios: MODES.map((mode) => meanSpeedUp(rows, mode, 'rxjs')), bold: true },
    ...rows
      .filter(({ group }) => group === 'synchronous')
      .map((row) => ({ name: row.name, ratios: MODES.map((mode) => speedUp(row, mode, 'rxjs', rows)) })),
  ];
  const height = TOP + lines.length * ROW + 8;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="12" fill="#222" role="img">`,
    '<title>How many times as fast as RxJS 7 rxflume is on each synchronous row, in a fresh and in a busy process</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(16, 24, 'Times as fast as RxJS 7 (log scale)', ' font-size="15" font-weight="bold"'),
    ...MODES.flatMap((mode, i) => [
      `<rect x="${WIDTH - 260 + i * 125}" y="14" width="11" height="11" fill="${COLORS[mode]}"/>`,
      text(WIDTH - 244 + i * 125, 24, LEGEND[mode]),
    ]),
    ...TICKS.flatMap((tick) => [
      `<path d="M${x(tick)} ${TOP - 8}V${height - 8}" stroke="${tick === 1 ? '#555' : '#e2e2e2'}"/>`,
      text(x(tick), TOP - 13, `${tick}×`, ' text-anchor="middle" fill="#555"'),
    ]),
    ...lines.flatMap((line, i) => bars(line, TOP + i * ROW)),
    '</svg>\n',
  ].join('\n');
}
