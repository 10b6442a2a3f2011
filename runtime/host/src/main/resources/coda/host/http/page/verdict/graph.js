// The graph of an app: the states near its present one, on the picked facts.
import {appPath, json} from '../shell/api.js';
import {h, tags, useEffect, useMemo, useRef, useState} from '../shell/dom.js';
import {useEvents, useLive} from '../shell/live.js';
import {empty, loaded, message} from '../shell/parts.js';
import {Drawing, visited} from './drawing.js';
import {STEPS_IN_A_PART, pathOf} from './path.js';
import {Picker} from './picker.js';
import {Viewport} from './viewport.js';

const {div, p} = tags;

const WAIT_MILLIS = 120_000;

/** Drawing is work for the host. So it rests this many times as long as a drawing took, and longer if no picked fact has changed. */
const REST_FACTOR = 10;
const UNPICKED_REST_MILLIS = 60_000;
const POLL_MILLIS = 250;

/** What the deployed app named `app` can reach from the present state. It has no card or title of its own. */
export const AppGraph = ({app}) => h(PresentGraph, {key: app, app});

function PresentGraph({app}) {
  const states = useStates({app});
  useRedrawing(app, states);
  return div({class: 'graph'}, loaded(states, drawing => drawing.topics.length === 0
    ? empty('No fact of this app ever changes, so it has just one state.')
    : [
      view(drawing, `The states of ${app}`, 0, drawing.walk.length - 1),
      states.error ? message(states.error.message) : note(states, `The filled box is the present state. ${drawing.walk.length > 0 ? 'The red way leads to its failure. ' : ''}${scope(drawing)}`),
      h(Picker, {topics: drawing.topics, picked: states.picked, onPick: states.pick}),
    ]));
}

/** Draws again after the facts or the app's state have changed. */
function useRedrawing(app, states) {
  const stale = useRef({});
  useEvents((kind, data) => {
    const facts = kind === 'change' ? [...data.tell, ...data.retract] : [];
    stale.current.other ||= facts.length > 0;
    stale.current.picked ||= kind === 'state' && data.name === app || facts.some(fact => states.picked.some(topic => isAbout(topic, fact)));
  });
  useEffect(() => {
    const timer = setInterval(() => {
      const {end, took} = states.timing.current;
      const rest = stale.current.picked ? REST_FACTOR * took : stale.current.other ? REST_FACTOR * took + UNPICKED_REST_MILLIS : Infinity;
      if (!document.hidden && performance.now() - end > rest) {
        stale.current = {};
        states.reload();
      }
    }, POLL_MILLIS);
    return () => clearInterval(timer);
  }, []);
}

/** A topic is a predicate's name, or patterns such as `battery(_) or mains`. */
const isAbout = (topic, fact) => topic.split(' or ').some(pattern => fact.startsWith(pattern.split(/(?<=[( ])_[,)]/)[0]));

/** The graph of the failure at an `index` of a verdict, at one `step` of its trace. Where the host has none, it is the trace's own path. */
export function FailureGraph({failure, index, step, app, content, fresh}) {
  const states = useStates({app, content, fresh, failure: index});
  const last = failure.trace.length;
  const part = Math.floor(step / STEPS_IN_A_PART);
  const path = useMemo(() => pathOf(failure, part), [failure, part]);
  // The host verifies again, and may find other steps if its facts have changed since.
  const fits = !states.error && JSON.stringify(states.data?.trace) === JSON.stringify(failure.trace) && states.data.walk.length > 0;
  return div({class: 'graph'},
    view(fits ? states.data : path, 'The states on the way to the failure', step, last),
    note(states, fits ? `The filled box follows the steps, and the red way fails. ${scope(states.data)}` : `Only the failing steps are drawn${whyOnlyThePath(states)}.`),
    states.data?.topics.length > 0 && h(Picker, {topics: states.data.topics, picked: states.picked, onPick: states.pick}));
}

function whyOnlyThePath({data, error}) {
  if (error) {
    return error.problem?.status === 422 ? ', as the app has too many states to draw' : error.problem ? '' : ', as the host does not answer';
  }
  return !data ? '' : data.walk.length === 0 && data.trace.length > 0 ? ', as they pass too many states of these facts' : ', as the host has changed since they were found';
}

const scope = drawing => `Facts that are not picked stay as they are, or are left out.${drawing.complete ? '' : ' Only the nearest states have room.'}`;

const note = ({isDrawing}, text) => p({class: `quiet small note${isDrawing ? ' loading' : ''}`, role: 'status'}, isDrawing ? 'Drawing the states around it…' : text);

function view(drawing, label, step, last) {
  const focus = drawing.nodes[visited(drawing, step, last).at(-1)];
  return h(Viewport, {label, size: drawing, focus}, h(Drawing, {drawing, step, last}));
}

/** Asks the host for a drawing. The last one stays up while that for other picks is made. */
function useStates({app, content, fresh, failure}) {
  const [picks, pick] = useState();
  const query = new URLSearchParams([
    ...picks ? (picks.length > 0 ? picks : ['']).map(topic => ['pick', topic]) : [],
    ...failure ? [['failure', failure]] : [],
    ...content && fresh ? [['fresh', true]] : [],
  ]);
  const path = app ? `${appPath(app)}/states?${query}` : null;
  const timing = useRef({});
  const load = () => {
    const start = performance.now();
    timing.current = {};
    return json(content ? 'POST' : 'GET', path, content || undefined, {waitMillis: WAIT_MILLIS})
      .finally(() => timing.current = {end: performance.now(), took: performance.now() - start});
  };
  const live = useLive(path, {load});
  const kept = useRef();
  kept.current = live.data ?? kept.current;
  return {...live, timing, data: kept.current, isDrawing: path !== null && !live.data && !live.error, picked: picks ?? kept.current?.picked ?? [], pick};
}
