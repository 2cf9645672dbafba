export default {
  roots: ['<rootDir>/spec'],
  testMatch: ['**/*.spec.ts'],
  testPathIgnorePatterns: ['/spec/integration/'],
  maxWorkers: '100%',
  // The limit only has to catch a hang: on a busy machine a test can take several times as long as usual.
  testTimeout: 60_000,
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
