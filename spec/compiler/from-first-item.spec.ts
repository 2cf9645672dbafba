import { rerunCompiled } from './rerun.js';

rerunCompiled({ probe: 0, hot: 0, hotShape: 0 }, [
  /^operators\/(flatten|reduce)\//,
  /^promises\/(cancel|discards|errors|live-events|nesting)\./,
  /^inspect\/(verdicts|watch-stalls)\./,
]);
