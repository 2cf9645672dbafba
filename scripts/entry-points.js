/** The source of each entry point: `index` is `rxflume`, `node` is `rxflume/node`. After a change, `npm run exports`. */
export const ENTRY_POINTS = {
  index: 'index.ts',
  operators: 'operators/index.ts',
  schedulers: 'schedulers/index.ts',
  testing: 'src/testing/index.ts',
  compiler: 'compiler/index.ts',
  inspect: 'inspect/index.ts',
  node: 'operators/node/index.ts',
  threads: 'operators/threads/index.ts',
  redis: 'operators/redis/index.ts',
  rxjs: 'operators/rxjs/index.ts',
};

/** Where these are set the program is not on a server, even if a bundler sets `node` as well. */
const NOT_SERVERS = ['browser', 'worker', 'workerd', 'edge-light'];

const typesOf = (name, format) => `./dist/${format}/types/${ENTRY_POINTS[name].replace(/\.ts$/, '.d.ts')}`;

const notOnServers = (file) => Object.fromEntries(NOT_SERVERS.map((condition) => [condition, file]));

/** All entry points list the same conditions for `import`, so that no program mixes the two formats. */
function conditionsOf(name) {
  const server = name === 'index' ? 'server' : name;
  const esm = (file) => `./dist/esm/${file}.js`;
  const cjs = (file) => `./dist/cjs/${file}.js`;
  return {
    import: {
      types: typesOf(name, 'esm'),
      ...notOnServers(esm(name)),
      bun: esm(server),
      deno: esm(server),
      // Bundlers set `module`. Node itself gets the CommonJS files, which it loads in less than half the time.
      node: { module: esm(server), default: `./dist/cjs/${server}.mjs` },
      default: esm(name),
    },
    require: {
      types: typesOf(name, 'cjs'),
      ...(server !== name && { ...notOnServers(cjs(name)), node: cjs(server) }),
      default: cjs(name),
    },
  };
}

/** The fields of package.json that follow from the list. */
export function manifestFields() {
  const subpaths = Object.keys(ENTRY_POINTS).filter((name) => name !== 'index');
  return {
    exports: {
      '.': conditionsOf('index'),
      ...Object.fromEntries(subpaths.map((name) => [`./${name}`, conditionsOf(name)])),
      './package.json': './package.json',
    },
    typesVersions: { '*': Object.fromEntries(subpaths.map((name) => [name, [typesOf(name, 'cjs')]])) },
  };
}
