import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Makes the folder through which the spec files of one run share an install. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'rxflume-run-'));
  process.env.RXFLUME_RUN_FOLDER = folder;
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
}
