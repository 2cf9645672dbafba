import { readFileSync, writeFileSync } from 'node:fs';
import { manifestFields } from './entry-points.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
writeFileSync('package.json', `${JSON.stringify({ ...manifest, ...manifestFields() }, null, 2)}\n`);
