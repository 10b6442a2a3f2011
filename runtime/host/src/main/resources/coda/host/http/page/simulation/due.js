// What is due on the clock: the times of `for` and `within`, and the timers.
import {mayChange} from '../shell/api.js';
import {h, tags, useState} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {Card, LongList, empty, message, searchBox, useAction} from '../shell/parts.js';
import {DurationForm} from './duration-form.js';
import {advance} from './state.js';
import {spell, written} from './words.js';

const {button, code, div, li, p, span, ul} = tags;

const SHOWN_AT_FIRST = 6;

/** For each kind: how the app's source has it, and what happens when it is due. */
const WORDS = {
  for: ({subject, period}) => [`${subject} for ${period}`, 'Begins to hold'],
  within: ({subject, period}) => [`${subject} within ${period}`, 'Stops holding'],
  watch: ({subject, period}) => [`not ${subject} for ${period}`, 'Can first hold'],
  timer: ({period}) => [`every ${period}`, 'Runs'],
};

const originOf = item => item.kind === 'timer' ? item.subject : item.app ?? 'the host';

export function DueCard({due}) {
  const [search, setSearch] = useState('');
  const action = useAction();
  const items = due.filter(item => `${WORDS[item.kind](item)[0]} ${originOf(item)}`.toLowerCase().includes(search.trim().toLowerCase()));
  const show = item => {
    const [text, outcome] = WORDS[item.kind](item);
    return li({class: 'item'},
      div({class: 'grow'}, code({}, text),
        p({class: 'quiet small'}, `${outcome} in `, span({class: 'left number'}, spell(item.left_ms)), ` · ${originOf(item)}`)),
      mayChange() && button({
        'aria-label': `Skip ${spell(item.left_ms)}, to ${text}`, 'aria-busy': action.busy, onClick: () => action.run(() => advance(written(item.left_ms))),
      }, icon('skip'), 'Skip'));
  };
  return h(Card, {id: 'due', title: 'Running times'}, div({class: 'stack tight'},
    (due.length > SHOWN_AT_FIRST || search !== '') && searchBox('Search the running times', search, setSearch),
    message(action.error?.message),
    items.length > 0
      ? div({}, h(LongList, {items, show, step: SHOWN_AT_FIRST, wrap: rows => ul({class: 'rows'}, rows)}))
      : empty(due.length > 0 ? 'No running time fits the search.' : 'Nothing is waiting for the clock. Timers show here, and so do conditions that must last a while.'),
    h(DurationForm, {id: 'advance', name: 'Advance by', placeholder: 'e.g. 1 h 30 min', verb: 'Advance', onSubmit: advance})));
}
