import { OptionDefaults } from 'typedoc';
import { FAMILIES, MODULES } from './scripts/typedoc-layout.js';

/** @type {import('typedoc').TypeDocOptions} */
export default {
  entryPoints: Object.keys(MODULES),
  plugin: ['typedoc-plugin-missing-exports', './scripts/typedoc-layout.js'],
  out: 'docs/api',
  readme: 'none',
  treatWarningsAsErrors: true,
  // `npm run typecheck` does that.
  skipErrorChecking: true,
  disableSources: true,
  // A directive to the compiler, which reaches the declarations only in a doc comment.
  blockTags: [...OptionDefaults.blockTags, '@ts-ignore'],
  excludeTags: [...OptionDefaults.excludeTags, '@ts-ignore'],
  excludeInternal: true,
  excludePrivate: true,
  excludeProtected: true,
  excludeExternals: true,
  internalModule: 'not exported',
  groupOrder: [
    ...new Set(Object.values(FAMILIES)),
    'Functions',
    'Classes',
    'Constructors',
    'Properties',
    'Accessors',
    '*',
    'Supporting types',
  ],
  sort: ['kind', 'alphabetical'],
  kindSortOrder: ['Function', 'Variable', 'Class', 'Interface', 'TypeAlias'],
  navigation: { includeGroups: true, includeFolders: false },
  customCss: 'scripts/typedoc.css',
  highlightLanguages: ['ts', 'js'],
};
