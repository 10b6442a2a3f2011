// The simulation's clock, which stays in view on every screen.
import {mayChange} from '../shell/api.js';
import {tags, useEffect, useRef} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {useEvents} from '../shell/live.js';
import {message, useAction} from '../shell/parts.js';
import {go, href, usePlace} from '../shell/router.js';
import {advance, ask, skipToNext, undoable, useSimulation} from './state.js';
import {clockOf, dateOf, dayOf, spell} from './words.js';

const {a, button, div, p, span, strong, time} = tags;

/** A phone has room for only some. */
const STRIDES = [
  {duration: '10s', label: '10 s', wide: true},
  {duration: '1m', label: '1 min'},
  {duration: '10m', label: '10 min', wide: true},
  {duration: '1h', label: '1 h'},
  {duration: '1d', label: '1 day', wide: true},
];

export function ClockBar() {
  const simulation = useSimulation().data;
  const action = useAction();
  const {path} = usePlace();
  const isRefusalUnseen = useRefusalNotice(simulation?.refused.length > 0, path);
  useEvents(kind => kind === 'step' && action.error && !action.busy && action.clear());
  useEffect(() => void (action.error && action.clear()), [href(path)]);
  if (!simulation) {
    return div({id: 'clock-bar'}, div({class: 'controls'}));
  }

  // A disabled button would lose the keyboard's focus, so one that has nothing to do only says so.
  const control = (properties, work, ...children) => button({
    ...properties, disabled: !mayChange(), 'aria-disabled': !work, 'aria-busy': action.busy, onClick: () => work && action.run(work),
  }, ...children);
  const [next] = simulation.due;
  const last = undoable(simulation) > 0 && simulation.steps.at(-1);
  return div({id: 'clock-bar', role: 'group', 'aria-label': 'The simulated clock'},
    div({class: 'controls'},
      time({id: 'clock', dateTime: simulation.time, title: `${dateOf(simulation.time)}, ${simulation.zone}`, 'aria-live': 'polite'},
        strong({}, clockOf(simulation.time)), span({class: 'quiet'}, dayOf(simulation.time))),
      STRIDES.map(({duration, label, wide}) =>
        control({id: `advance-${duration}`, class: wide && 'wide', 'aria-label': `Advance by ${label}`}, () => advance(duration), `+${label}`)),
      control({id: 'skip', 'aria-label': 'Skip to the next thing that is due', title: next ? `Skip ${spell(next.left_ms)}` : 'Nothing is due'},
        next && skipToNext, icon('skip'), span({class: 'wide'}, 'Next')),
      control({id: 'undo', 'aria-label': 'Undo the last step', title: last ? `Undo: ${last.command}` : 'Nothing to undo'},
        last && (() => ask('undo')), icon('undo'), span({class: 'wide'}, 'Undo'))),
    message(action.error?.message),
    isRefusalUnseen && p({id: 'refused-notice', class: 'message bad'},
      `${simulation.refused.map(app => app.name).join(', ')} ${simulation.refused.length > 1 ? 'were' : 'was'} refused. `,
      a({href: href(['simulation'])}, 'See why')));
}

/**
 * The page may open before the verdict is in. It then goes to the reason, unless the user has gone somewhere.
 * Returns whether there is a reason that the user has yet to see.
 */
function useRefusalNotice(isRefused, path) {
  const isSeen = useRef(false);
  isSeen.current ||= isRefused && path[0] === 'simulation';
  const hasMoved = useRef(false);
  hasMoved.current ||= path.length > 0;
  useEffect(() => {
    if (isRefused && !hasMoved.current) {
      go(href(['simulation']), {replace: true});
    }
  }, [isRefused]);
  return isRefused && !isSeen.current;
}
