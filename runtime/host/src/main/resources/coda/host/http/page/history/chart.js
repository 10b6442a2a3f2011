// A chart of a reading over time, with the same in words and as a list.
import {parseFact} from '../house/notation.js';
import {numberInWords, unitOf} from '../house/vocabulary.js';
import {withParameters} from '../shell/api.js';
import {Fragment, h, tags, useState} from '../shell/dom.js';
import {useLive} from '../shell/live.js';
import {LongList, empty, loaded} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {readingInWords} from './facts.js';
import {Plot} from './plot.js';
import {momentOf} from './times.js';

const {a, button, details, div, li, p, span, summary, time, ul} = tags;

const HOUR = 3_600_000;
const RANGES = [{label: 'Hour', millis: HOUR}, {label: 'Day', millis: 24 * HOUR}, {label: 'Week', millis: 7 * 24 * HOUR}, {label: 'Month', millis: 30 * 24 * HOUR}];

/**
 * `pattern` has `_` for the value, as in `temperature(hall_thermometer, _)`, and is a fact of the host or of an `app`.
 * The chart ends now, unless it is to be around the time `at`, which it then marks.
 */
export function Chart({pattern, app, at}) {
  const [range, setRange] = useState(RANGES[at ? 0 : 1]);
  const mark = at && Date.parse(at);
  const end = at && mark + range.millis / 4;
  const span = at ? {since: new Date(end - range.millis).toISOString(), until: new Date(end).toISOString()} : {since: `${range.millis / HOUR}h`};
  const series = useLive(withParameters('v1/history/series', {fact: pattern, app, ...span}), {everyMillis: 3000});
  return div({class: 'chart'},
    div({class: 'ranges', role: 'group', 'aria-label': 'Range of time'},
      RANGES.map(each => button({type: 'button', 'aria-pressed': each === range, onClick: () => setRange(each)}, each.label))),
    loaded(series, ({points, now}) => h(Series, {pattern, points, mark, from: (end ?? Date.parse(now)) - range.millis, to: Math.min(end ?? Infinity, Date.parse(now))})));
}

function Series({pattern, points, from, to, mark}) {
  const [listed, setListed] = useState(false);
  if (points.every(point => point.value === null)) {
    return empty('The history has no value in this time.');
  }
  const unit = unitOf(parseFact(pattern).predicate);
  const inWords = value => value === null ? 'unknown' : typeof value === 'number' ? numberInWords(value, unit) : value;
  const row = point => li({}, a({class: 'item', href: point.id && href(['history', point.id])},
    time({class: 'grow quiet', dateTime: point.time}, momentOf(point.time)), span({class: 'number'}, inWords(point.value))));
  const digest = digestOf(points.map(point => point.value), inWords);
  return h(Fragment, {},
    h(Plot, {points, from, to, mark, inWords, label: `Chart of ${readingInWords(pattern)}. ${digest}`}),
    p({class: 'digest quiet small'}, digest),
    details({onToggle: event => setListed(event.target.open)},
      summary({class: 'small'}, 'Values as a list'),
      listed && h(LongList, {items: [...points].reverse(), show: row, step: 10, wrap: shown => ul({class: 'rows'}, shown)})));
}

function digestOf(values, inWords) {
  const numbers = values.filter(value => typeof value === 'number');
  const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
  const hasGap = values.slice(values.findIndex(value => value !== null)).includes(null);
  return [
    `Last value: ${inWords(values.at(-1))}${low < high ? `. It ranged from ${inWords(low)} to ${inWords(high)}` : ''}.`,
    hasGap && 'A gap is a time when it was unknown.',
  ].filter(Boolean).join(' ');
}
