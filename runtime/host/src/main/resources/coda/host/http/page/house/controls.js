// The controls for a host's envelope: one for each `oneof`, and switches for each `volatile`.
import {mayChange, session} from '../shell/api.js';
import {Fragment, h, tags, useState} from '../shell/dom.js';
import {Card, empty, loaded, searchBox} from '../shell/parts.js';
import {OneOf, Volatile} from './control.js';
import {usePage} from './paging.js';

const {div, p, ul} = tags;

const PAGE = 30;
const SEARCHABLE = 12;

function caution() {
  if (!mayChange()) {
    return 'This token can only look, so the controls are locked.';
  }
  return session.simulation
    ? 'Set what the simulated devices report, and the apps react to it.'
    : 'A control switches no device. It tells the host what to believe, and apps act on that for real. A reading stays overridden until its device next reports.';
}

/** With `about`, it has only the controls that name that room or device. If there are none, it says `none`, or is not shown. */
export function Controls({about, title, none}) {
  const [search, setSearch] = useState('');
  const page = usePage('v1/envelope', {about, search: search.trim()}, PAGE);
  if (!none && !search && !page.data?.total) {
    return null;
  }
  return h(Card, {id: 'controls', title}, loaded(page, ({envelope, total}) => total === 0 && !search ? empty(none) : h(Fragment, {},
    div({class: 'stack'},
      p({class: 'caution small'}, caution()),
      (search || total > SEARCHABLE) && searchBox('Search the controls', search, setSearch)),
    total === 0 && empty(`No control matches “${search.trim()}”.`),
    ul({class: 'rows'}, envelope.map(({kind, patterns}) =>
      h(kind === 'oneof' ? OneOf : Volatile, {key: `${kind} ${patterns[0].text}`, members: patterns, about, onChanged: page.reload}))),
    page.pager)));
}
