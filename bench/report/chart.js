import { speedUp, times } from './summary.js';
import { titleOf } from './titles.js';

const [WIDTH, LEFT, RIGHT, TOP, ROW, BAR] = [780, 260, 50, 78, 23, 9];
const SERIES = [
  { ours: 'rxflume', color: '#1f6fc2', legend: 'compiled (the default on servers)' },
  { ours: 'uncompiled', color: '#e0892b', legend: 'uncompiled (the default in browsers)' },
];

const text = (left, y, content, attributes = '') => `<text x="${left}" y="${y}"${attributes}>${content}</text>`;

function bars({ name, ratios }, top, x) {
  return [
    text(LEFT - 8, top + BAR + 4, titleOf(name), ' text-anchor="end"'),
    ...SERIES.flatMap(({ color }, i) => {
      const y = top + i * (BAR + 1);
      return [
        `<rect x="${LEFT}" y="${y}" width="${x(ratios[i]) - LEFT}" height="${BAR}" fill="${color}"/>`,
        text(Math.max(x(ratios[i]), x(1)) + 4, y + BAR - 1, times(ratios[i]), ' font-size="10"'),
      ];
    }),
  ];
}

/** An SVG of the speed-up over RxJS in a busy process. The scale is linear and starts at zero, and no bar is cut. */
export function chart(rows) {
  const lines = rows
    .filter(({ group }) => group === 'synchronous' || group === 'events')
    .map((row) => ({ name: row.name, ratios: SERIES.map(({ ours }) => speedUp(row, 'busy', 'rxjs', rows, ours)) }))
    .sort((a, b) => b.ratios[0] - a.ratios[0]);
  const largest = Math.max(...lines.flatMap(({ ratios }) => ratios));
  const x = (ratio) => Math.round(LEFT + (ratio / largest) * (WIDTH - LEFT - RIGHT));
  const gap = largest > 40 ? 10 : 5;
  const ticks = Array.from({ length: Math.floor(largest / gap) }, (_, i) => (i + 1) * gap);
  const height = TOP + lines.length * ROW + 8;
  const rule = (ratio, color) => `<path d="M${x(ratio)} ${TOP - 8}V${height - 8}" stroke="${color}"/>`;
  const label = (ratio, content) => text(x(ratio), TOP - 13, content, ' text-anchor="middle" fill="#555"');
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="12" fill="#222" role="img">`,
    '<title>How many times as fast as RxJS 7 rxflume is on each job in a busy process, compiled and uncompiled</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(16, 22, 'Times as fast as RxJS 7, in a busy process', ' font-size="15" font-weight="bold"'),
    ...SERIES.flatMap(({ color, legend }, i) => [
      `<rect x="${16 + i * 260}" y="33" width="11" height="11" fill="${color}"/>`,
      text(32 + i * 260, 43, legend),
    ]),
    ...ticks.flatMap((tick) => [rule(tick, '#e2e2e2'), label(tick, `${tick}×`)]),
    ...lines.flatMap((line, i) => bars(line, TOP + i * ROW, x)),
    rule(1, '#222'),
    label(1, 'RxJS'),
    '</svg>\n',
  ].join('\n');
}
