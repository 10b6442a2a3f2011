// One entry, with what led to it and what came of it.
import {Fragment, h, tags} from '../shell/dom.js';
import {useLive} from '../shell/live.js';
import {Card, Heading, LongList, empty, loaded, message} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {loadChain} from './chain.js';
import {Chart} from './chart.js';
import {readingInWords, readingOf} from './facts.js';
import {entryList, entryRow} from './row.js';
import {describe} from './sentences.js';
import {dateOf, secondOf} from './times.js';

const {a, code, dd, div, dl, dt, li, p, ul} = tags;

const BACK = {href: '#/history', label: 'History'};

/** Why an entry has no cause in the history, by its source. */
const ORIGINS = {
  device: 'A device reported this by itself, and not in answer to a command.',
  api: 'Someone did this, from the dashboard, the command line or the API.',
  timer: 'A timer was due.',
  restart: 'The host had just started.',
};

/** `source` is the path that gives the entry with its chain. */
export function EntryPage({source, whenMissing}) {
  const chain = useLive(source, {everyMillis: 3000, load: () => loadChain(source)});
  if (chain.error) {
    return h(Fragment, {},
      h(Heading, {title: chain.error.problem?.status === 404 ? 'Not in the history' : 'Why it happened', back: BACK}),
      chain.error.problem?.status === 404 ? h(Card, {}, empty(whenMissing)) : message(chain.error.message));
  }
  return loaded(chain, data => h(Entry, {key: data.entry.id, ...data}));
}

function Entry({entry, links, effects, dropped = [], complete}) {
  const reading = nearestReading([entry, ...links.map(([cause]) => cause)]);
  return h(Fragment, {},
    h(Heading, {title: describe(entry).title, detail: `${dateOf(entry.time)}, at ${secondOf(entry.time)}`, back: BACK}),
    div({class: 'halves'},
      div({class: 'stack'},
        h(Card, {id: 'causes', title: 'Why it happened'},
          links.length > 0 && chainOf(links, entry),
          dropped.length > 0 && p({class: 'quiet'}, 'An earlier cause is no longer kept.'),
          links.length + dropped.length === 0 && p({class: 'quiet'}, ORIGINS[entry.source] ?? 'Nothing earlier in the history led to it.')),
        effects.length > 0 && h(Card, {id: 'effects', title: 'What followed'}, chainOf(effects.map(effect => [effect]), entry)),
        complete === false && message('The chain is longer than this. Open its last entry to go on.', 'wary')),
      div({class: 'stack'},
        reading && h(Card, {title: `The ${readingInWords(reading.pattern)} around then`}, h(Chart, {...reading, at: entry.time})),
        h(Card, {id: 'particulars', title: 'Details'}, particulars(entry)))));
}

const chainOf = (links, {time}) =>
  h(LongList, {items: links, step: 12, show: ([entry, lead]) => entryRow(entry, time, lead), wrap: rows => entryList(rows, 'chain')});

/** Finds the first change of a number among some entries, as the properties of its chart. */
function nearestReading(entries) {
  return entries.filter(entry => entry.kind === 'change')
    .flatMap(({told = [], app}) => told.map(fact => ({pattern: readingOf(fact), app})))
    .find(reading => reading.pattern);
}

function particulars({text, app, device, place, reason, told = [], retracted = []}) {
  const facts = all => all.length > 0 && h(LongList, {items: all, step: 10, wrap: shown => ul({}, shown),
    show: fact => li({}, a({class: 'fact', href: href(['history'], {about: readingOf(fact) ?? fact})}, fact))});
  const rows = [
    ['Recorded as', text],
    ['App', app && a({href: href(['apps', app])}, app)],
    ['Device', device && a({href: href(['history'], {about: device})}, device)],
    ['In the source', place && code({}, place)],
    ['Reason', reason],
    ['Became true', facts(told)],
    ['Stopped being true', facts(retracted)],
  ];
  return dl({}, rows.filter(([, value]) => value).map(([name, value]) => div({}, dt({class: 'quiet small'}, name), dd({}, value))));
}
