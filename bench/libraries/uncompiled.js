// rxflume as browsers get it, with no code generation.
import { disableCompiler } from 'rxflume/compiler';

export * from './rxflume.js';

disableCompiler();
