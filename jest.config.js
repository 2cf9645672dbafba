export const unit = {
  roots: ['<rootDir>/spec'],
  testMatch: ['**/*.spec.ts'],
  testPathIgnorePatterns: ['/spec/integration/'],
  // Jest's sandbox makes each read of a global slow, and the engine reads these for every item.
  sandboxInjectedGlobals: ['Array', 'Infinity', 'Map', 'Math', 'Number', 'Object', 'Promise', 'Set', 'Symbol'],
  setupFilesAfterEnv: ['<rootDir>/spec/support/setup.ts'],
  // Each file is transpiled alone, which is fast; `tsc` checks the types.
  transform: { '\\.ts$': ['ts-jest', { tsconfig: 'spec/tsconfig.jest.json' }] },
  moduleNameMapper: {
    '^\\./worker-script\\.js$': '<rootDir>/spec/support/worker-script.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
};

const TABLES =
  '**/spec/operators/{batch,combine,effects,errors,flatten,multicast,reduce,sources,time,transform}/table.spec.ts';

/** The specs that hold the compiler to the same results. The others run with it off. */
const compiled = (from, ...more) => ({
  ...unit,
  displayName: `compiled from ${from}`,
  globals: { COMPILE_FROM: from },
  setupFilesAfterEnv: [...unit.setupFilesAfterEnv, '<rootDir>/spec/support/compiling.ts'],
  testMatch: [TABLES, '**/spec/{vectors,properties}/*.spec.ts', ...more],
});

export default {
  maxWorkers: '100%',
  // The limit only has to catch a hang: on a busy machine a test can take several times as long as usual.
  testTimeout: 60_000,
  projects: [
    { ...unit, displayName: 'uncompiled' },
    compiled(
      'the first item',
      '**/spec/operators/{flatten,reduce}/*.spec.ts',
      '**/spec/promises/{cancel,discards,errors,live-events,nesting}.spec.ts',
      '**/spec/inspect/{verdicts,watch-stalls}.spec.ts',
    ),
    compiled('a random item'),
  ],
};
