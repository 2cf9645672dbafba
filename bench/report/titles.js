// Row names that explain themselves, for the report. The command line takes the short ones.
const TITLES = {
  'filter-map-reduce': 'filter, map and sum 1M integers',
  'six stages': 'skip, map, filter, map, scan, take',
  scan: 'scan 1M integers',
  'flatMap to ranges': 'flatMap to 1,000 bare ranges',
  'flatMap to just': 'flatMap to 1M single values',
  records: 'filter and map 250,000 records',
  strings: 'filter and join 250,000 strings',
  merge: 'merge 10 ranges',
  zip: 'zip two short ranges, 100 times',
  combineLatest: 'combineLatest of 3 inputs',
  groupBy: 'groupBy into 100 sums',
  bufferCount: 'bufferCount in hundreds',
  distinct: 'distinct over 10,000 keys',
  replay: 'replay 1,000 items to 1,000 readers',
  churn: 'subscribe, get one event, leave',
  'tiny pipelines': '100,000 pipelines of 4 items',
  scrabble: 'score 10,000 words in nested streams',
};

const SPLITS = { '1x1M': '1 stream of 1M', '1000x1000': '1,000 streams of 1,000', '1Mx1': '1M streams of 1' };

export function titleOf(name) {
  return (
    TITLES[name] ??
    name
      .replace(/ (\w+x\w+)$/, (_, split) => ` to ${SPLITS[split]}`)
      .replace(/^subject to (\d+)$/, (_, n) => `subject to ${(+n).toLocaleString('en')} subscriber${n > 1 ? 's' : ''}`)
  );
}
