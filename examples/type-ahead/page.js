// With a bundler, import from 'rxflume'.
import {
  debounce,
  distinctUntilChanged,
  fromCallable,
  fromEvent,
  just,
  map,
  onErrorReturn,
  pipe,
  startWith,
  switchMap,
} from './rxflume/index.js';

const input = document.querySelector('#query');

/** What the page shows for one query. Cancelling it aborts the request. */
function search(query) {
  if (query === '') return just({ status: '', matches: [] });
  return pipe(
    fromCallable(async ({ signal }) => {
      const response = await fetch(`search?${new URLSearchParams({ query })}`, { signal });
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
      return response.json();
    }),
    map((matches) => ({ status: `${matches.length} found for “${query}”`, matches })),
    // Handled here, a failure ends this search and not the whole type-ahead.
    onErrorReturn((error) => ({ status: `The search failed: ${error.message}`, matches: [] })),
    startWith({ status: 'Searching…', matches: [] }),
  );
}

function show({ status, matches }) {
  const rows = matches.map((textContent) => Object.assign(document.createElement('li'), { textContent }));
  document.querySelector('#status').textContent = status;
  document.querySelector('#matches').replaceChildren(...rows);
}

pipe(
  fromEvent(input, 'input'),
  map(() => input.value.trim()),
  debounce(200),
  distinctUntilChanged(),
  switchMap(search),
).subscribe(show);
