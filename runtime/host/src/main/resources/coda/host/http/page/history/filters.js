// The controls that narrow the history. Their state is in the address.
import {Fragment, h, tags, useEffect, useRef, useState} from '../shell/dom.js';
import {useLive} from '../shell/live.js';
import {searchBox, tabs} from '../shell/parts.js';
import {go, href} from '../shell/router.js';
import {momentAt} from './times.js';

const {div, input, label, option, select, span} = tags;

const TYPING_PAUSE_MILLIS = 300;

const GROUPS = [
  {label: 'All'},
  {show: 'actions', label: 'Actions', kind: 'output,command'},
  {show: 'changes', label: 'Changes', kind: 'change,event,time'},
  {show: 'apps', label: 'Apps', kind: 'deployment,undeployment,stop,suspension,resumption,failure,restart'},
];

const groupOf = show => GROUPS.find(group => group.show === show) ?? GROUPS[0];

/** Turns the parameters of the address into those of the API. `at` is a local time, and all of its minute counts. */
export function queryOf({about, app, show, at}) {
  const until = momentAt(at) + 59_999;
  return {about: about?.trim(), app, kind: groupOf(show).kind, until: until ? new Date(until).toISOString() : undefined};
}

export function Filters({parameters}) {
  const address = change => href(['history'], {...parameters, ...change});
  const set = change => go(address(change), {replace: true});
  // The field is set only when the address changes, so that a time which is half typed survives each redraw.
  const moment = useRef();
  useEffect(() => {
    if (moment.current.value !== (parameters.at ?? '')) {
      moment.current.value = parameters.at ?? '';
    }
  }, [parameters.at]);
  const names = useLive('v1/apps', {on: ['state']}).data?.map(app => app.name) ?? [];
  // An app that has been removed still has a history.
  const apps = [...new Set([...names, parameters.app].filter(Boolean))];
  return h(Fragment, {},
    div({id: 'history-filters'},
      h(Search, {value: parameters.about ?? '', onPause: about => set({about})}),
      label({class: 'field'}, span({class: 'quiet small'}, 'App'),
        select({value: parameters.app ?? '', onChange: event => set({app: event.target.value})},
          option({value: ''}, 'Any'), apps.map(name => option({value: name}, name)))),
      label({class: 'field'}, span({class: 'quiet small'}, 'Jump to a time'),
        input({type: 'datetime-local', ref: moment, onChange: event => event.target.validity.badInput || set({at: event.target.value})}))),
    tabs('Kinds of entry', GROUPS.map(group => ({label: group.label, href: address({show: group.show}), current: group === groupOf(parameters.show)}))));
}

/** Passes on what is typed once the typing pauses. */
function Search({value, onPause}) {
  const [text, setText] = useState(value);
  const latest = useRef({});
  latest.current.onPause = onPause;
  useEffect(() => {
    value === latest.current.passed || setText(value);
    latest.current.passed = undefined;
  }, [value]);
  useEffect(() => {
    const timer = text !== value && setTimeout(() => latest.current.onPause(latest.current.passed = text), TYPING_PAUSE_MILLIS);
    return () => clearTimeout(timer);
  }, [text]);
  return searchBox('Device, room or fact', text, setText);
}
