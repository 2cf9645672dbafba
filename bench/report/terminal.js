import { LIBRARIES, MODES } from '../rows.js';
import { GROUPS, overGroup, speedUp, times } from './summary.js';

const OURS = ['rxflume', 'uncompiled'];

const line = (name, mode, cells) => name.padEnd(44) + mode.padEnd(6) + cells.map((cell) => cell.padStart(12)).join('');

export function printHeader(libraries) {
  console.log(line('ms for one run', '', [...libraries.map((library) => LIBRARIES[library]), 'vs RxJS', 'uncompiled']));
}

export function printRow(row, libraries, rows) {
  for (const mode of MODES.filter((mode) => Object.keys(row[mode]).length > 0)) {
    const cells = libraries
      .map((library) => row[mode][library])
      .map((cell) => (cell ? `${cell.ms} +${cell.margin}%` : ''));
    console.log(line(row.name, mode, [...cells, ...OURS.map((ours) => times(speedUp(row, mode, 'rxjs', rows, ours)))]));
  }
}

export function printSection(name, rows) {
  console.log(`\n${name}`);
  console.table(rows);
}

export function printMeans(rows) {
  console.log(`\n${line('Against RxJS', '', ['mean', 'least', 'uncompiled', 'least'])}`);
  for (const group of GROUPS) {
    const figures = OURS.flatMap((ours) => Object.values(overGroup(rows, group, 'rxjs', ours)));
    if (figures.length > 0)
      console.log(
        line(
          group.title,
          '',
          figures.map((ratio) => times(ratio, 2)),
        ),
      );
  }
}
