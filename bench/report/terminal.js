import { LIBRARIES, MODES } from '../rows.js';
import { speedUp, targets, times } from './summary.js';

const line = (name, mode, cells) => name.padEnd(34) + mode.padEnd(6) + cells.map((cell) => cell.padStart(12)).join('');

export function printHeader(libraries) {
  console.log(line('ms for one run', '', [...libraries.map((library) => LIBRARIES[library]), 'vs RxJS']));
}

export function printRow(row, libraries, rows) {
  for (const mode of MODES) {
    const cells = libraries
      .map((library) => row[mode][library])
      .map((cell) => (cell ? `${cell.ms} ±${cell.margin}%` : ''));
    console.log(line(mode === MODES[0] ? row.name : '', mode, [...cells, times(speedUp(row, mode, 'rxjs', rows))]));
  }
}

export function printSection(name, rows) {
  console.log(`\n${name}`);
  console.table(rows);
}

export function printTargets(results) {
  console.log();
  for (const { what, target, measured, met } of targets(results)) {
    console.log(`${what.padEnd(58)}${times(measured, 2).padStart(7)}   target ${target}${met ? '' : ', missed'}`);
  }
}
