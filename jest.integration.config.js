import unit from './jest.config.js';

/** The tests that need more than Node: a browser, a server, or the package installed from its tarball. */
export default {
  ...unit,
  roots: ['<rootDir>/spec/integration'],
  testPathIgnorePatterns: [],
  globalSetup: '<rootDir>/spec/integration/support/global-setup.js',
  maxWorkers: 1,
};
