// The parts that all screens are made of.
import {Fragment, classes, h, tags, useId, useRef, useState} from './dom.js';
import {icon} from './icons.js';
import {useEvents} from './live.js';

const {a, button, div, h1, h2, header, input, label, nav, p, section, span} = tags;

const TONES = {
  running: 'good', viable: 'good', up: 'good',
  suspended: 'wary', undecided: 'wary', stuck: 'wary',
  failed: 'bad', rejected: 'bad', down: 'bad',
};

export const count = (n, one, many = `${one}s`) => `${n.toLocaleString('en')} ${n === 1 ? one : many}`;

/** A state in a word. Its tone is `good`, `wary`, `bad` or none. */
export const badge = (word, tone = TONES[word]) => span({class: classes('badge', tone)}, word);

/** What stands where a list has nothing. */
export const empty = (...children) => div({class: 'empty'}, ...children);

/** The top of a screen. `back` is `{href, label}`, and the children are its actions. */
export function Heading({title, detail, back, children}) {
  return header({class: 'heading'},
    back && a({class: 'back', href: back.href}, icon('back'), back.label),
    div({class: 'titles'}, h1({tabIndex: -1}, title), detail && p({class: 'quiet'}, detail)),
    div({class: 'row'}, children));
}

export function Card({title, actions, id, class: more, children}) {
  const titleId = useId();
  return section({id, class: classes('card', more), 'aria-labelledby': title && titleId},
    title && header({}, h2({id: titleId}, title), actions),
    children);
}

/** Links to the parts of one screen. Each tab is `{label, href, current}`. */
export const tabs = (name, all) => nav({class: 'tabs', 'aria-label': name},
  all.map(tab => a({href: tab.href, 'aria-current': tab.current && 'page'}, tab.label)));

export const searchBox = (name, value, onChange) => label({class: 'search'}, icon('search'),
  input({type: 'search', 'aria-label': name, placeholder: name, value, onInput: event => onChange(event.target.value)}));

/** Shows the data of `useLive` once it is there, and until then what holds it up. */
export function loaded({data, error}, show) {
  return data !== undefined ? show(data) : error ? message(error.message) : p({class: 'quiet loading', role: 'status'}, 'Loading…');
}

/** A message that stands beside what it is about. */
export const message = (text, tone = 'bad') => text ? p({class: `message ${tone}`, role: tone === 'bad' ? 'alert' : 'status'}, text) : null;

/** A list of any length. It shows the first `step` items, and more on request. `wrap` makes the element around them. */
export function LongList({items, show, step = 50, wrap = shown => shown}) {
  const [limit, setLimit] = useState(step);
  const rest = items.length - limit;
  return h(Fragment, {},
    wrap(items.slice(0, limit).map(show)),
    rest > 0 && button({type: 'button', class: 'more', onClick: () => setLimit(2 * limit)},
      rest <= limit ? `Show the other ${rest.toLocaleString('en')}` : `Show more (${rest.toLocaleString('en')} left)`));
}

/**
 * Returns `{run, busy, error, clear}` for something that the user asks of the host.
 *
 * `run(work)` does nothing while earlier work is under way, so a double click acts once. It resolves to whether the work
 * was done. An error stays until the next try; one that says that the host is away also goes when the host is back.
 */
export function useAction() {
  const [state, setState] = useState({});
  const underWay = useRef(false);
  useEvents(kind => kind === 'connected' && state.error && !state.error.problem && setState({}));
  const run = async work => {
    if (underWay.current) {
      return false;
    }
    underWay.current = true;
    setState({busy: true});
    try {
      await work();
      setState({});
      return true;
    } catch (error) {
      setState({error});
      return false;
    } finally {
      underWay.current = false;
    }
  };
  return {run, busy: Boolean(state.busy), error: state.error, clear: () => setState({})};
}
