import { rerunCompiled } from './rerun.js';

let seed = 1;
const random = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;

rerunCompiled({
  hot: 0,
  get probe() {
    return 1 + random(4);
  },
  // Short streams then mostly keep their stages.
  get hotShape() {
    return random(400) + 20;
  },
});
