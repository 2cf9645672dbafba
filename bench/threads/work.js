import { compose, map, reduce } from 'rxflume';

/** Pure CPU work, in proportion to `rounds`. */
export default function churn(rounds) {
  let state = rounds | 1;
  for (let i = 0; i < rounds; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
  }
  return state & 0xffff;
}

export const sumOfChurn = compose(
  map(churn),
  reduce((sum, x) => sum + x, 0),
);
