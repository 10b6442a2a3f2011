// One entry, with what led to it and what came of it.
import {Fragment, h, tags} from '../shell/dom.js';
import {useLive} from '../shell/live.js';
import {Card, Heading, LongList, empty, loaded, message} from '../shell/parts.js';
import {href} from '../shell/router.js';
import {Chart} from './chart.js';
import {readingInWords, readingOf} from './facts.js';
import {entryList, entryRow} from './row.js';
import {describe} from './sentences.js';
import {dateOf, secondOf} from './times.js';

const {a, code, dd, div, dl, dt, li, p, ul} = tags;

const BACK = {href: '#/history', label: 'History'};

/** Why an entry has no cause in the history, by its source. */
const ORIGINS = {
  device: 'A device reported this. The history knows of no cause before that.',
  api: 'Someone did this, from the dashboard, the command line or the API.',
  timer: 'A timer was due.',
  restart: 'The host had just started.',
};

/** `source` is the path that gives the entry with its chain. */
export function EntryPage({source, whenMissing}) {
  const chain = useLive(source, {everyMillis: 3000});
  if (chain.error) {
    return h(Fragment, {},
      h(Heading, {title: 'Not in the history', back: BACK}),
      chain.error.problem?.status === 404 ? h(Card, {}, empty(whenMissing)) : message(chain.error.message));
  }
  return loaded(chain, data => h(Entry, {key: data.entry.id, ...data}));
}

function Entry({entry, causes, effects, dropped = [], complete}) {
  const reading = nearestReading([entry, ...causes]);
  return h(Fragment, {},
    h(Heading, {title: describe(entry).title, detail: `${dateOf(entry.time)}, at ${secondOf(entry.time)}`, back: BACK}),
    div({class: 'halves'},
      div({class: 'stack'},
        h(Card, {id: 'causes', title: 'Why it happened'},
          causes.length > 0 && chainOf(withLeads(entry, causes), entry),
          dropped.length > 0 && p({class: 'quiet'}, 'An earlier cause is no longer kept.'),
          causes.length + dropped.length === 0 && p({class: 'quiet'}, ORIGINS[entry.source] ?? 'Nothing earlier in the history led to it.')),
        effects.length > 0 && h(Card, {id: 'effects', title: 'What followed'}, chainOf(effects.map(effect => [effect]), entry)),
        complete === false && message('The chain is longer than this. Open its last entry to go on.', 'wary')),
      div({class: 'stack'},
        reading && h(Card, {title: `The ${readingInWords(reading.pattern)} around then`}, h(Chart, {...reading, at: entry.time})),
        h(Card, {id: 'particulars', title: 'Details'}, particulars(entry)))));
}

const chainOf = (links, {time}) =>
  h(LongList, {items: links, step: 12, show: ([entry, lead]) => entryRow(entry, time, lead), wrap: rows => entryList(rows, 'chain')});

/**
 * Orders the causes depth first, so that each line of causes reads from an effect back to its origin.
 * Returns each with the words that join it to the row above.
 */
function withLeads(entry, causes) {
  const unseen = new Map(causes.map(cause => [cause.id, cause]));
  const rows = [];
  const visit = effect => effect.causes.toSorted((a, b) => b - a).forEach(id => {
    const cause = unseen.get(id);
    if (unseen.delete(id)) {
      rows.push([cause, (rows.at(-1)?.[0] ?? entry) === effect ? 'because' : 'and also because']);
      visit(cause);
    }
  });
  visit(entry);
  return [...rows, ...[...unseen.values()].map(cause => [cause, 'and earlier'])];
}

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
