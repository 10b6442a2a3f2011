// One entry of the history, as a row that leads to its causes.
import {classes, tags} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {href} from '../shell/router.js';
import {describe} from './sentences.js';
import {stamp} from './times.js';

const {a, div, li, ol, p, span} = tags;

export const entryList = (rows, style = 'rows') => ol({class: `entries ${style}`}, rows);

/** The date is left out if it is that of `reference`. `lead` is a word or two that joins the row to the one above. */
export function entryRow(entry, reference, lead) {
  const {symbol, tone, title, detail = entry.repeats && 'Sent more than once'} = describe(entry);
  return li({key: entry.id}, a({class: 'item', href: href(['history', entry.id]), 'data-kind': entry.kind},
    span({class: classes('mark', tone)}, icon(symbol)),
    div({class: 'grow'}, lead && p({class: 'lead'}, lead), p({}, title), detail && p({class: 'quiet small'}, detail)),
    stamp(entry.time, reference)));
}
