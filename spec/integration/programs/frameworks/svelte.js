import { BehaviorSubject } from 'rxflume';
import { derived, get } from 'svelte/store';

const count = new BehaviorSubject(1);
const unit = new BehaviorSubject('kg');
const seen = [];
const stop = derived([count, unit], ([n, name]) => `${n} ${name}`).subscribe((text) => seen.push(text));
count.next(2);
unit.next('g');
stop();
count.next(3);

console.log(JSON.stringify({ seen, current: get(count), subscribed: count.hasSubscribers || unit.hasSubscribers }));
