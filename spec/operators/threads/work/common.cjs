Object.assign(exports, { __esModule: true, default: (x) => x + 1, hidden: (x) => x + 2 });
