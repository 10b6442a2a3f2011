// Why an app is refused or suspended.
import {classes, h, tags, useMemo, useState} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {count} from '../shell/parts.js';
import {FailureGraph} from './graph.js';
import {Timeline} from './timeline.js';
import {capitalised, prose} from './words.js';

const {button, code, dd, details, div, dl, dt, h3, mark, p, pre, section, span, strong, summary} = tags;

const TITLES = {
  adaptation: 'It can be left with no case that applies',
  invariant: 'It can break an invariant',
  never: 'It can break one of its promises',
  policy: 'It can break a policy of the host',
  output: 'It can publish something that the host does not take',
  cycle: 'It may never come to rest',
  extern: 'It needs something that the host lacks',
  limit: 'It could not be proved safe or unsafe',
};

const REPLAYS = {
  confirmed: 'A replay of these steps fails here.',
  possible: 'A replay did not fail here. It takes other branches, values or timing.',
};

let verdicts = 0;

/**
 * `verdict` is the host's answer to a refused deployment, or the `verdict` of a suspended app's status.
 * It shows each failure at its line, its steps and its graph. The caller says what became of the app.
 *
 * To draw more than the failing steps, it needs the app: `app` is its name, and `content` is the body of the refused
 * deployment, which a deployed app does without. `fresh` is as in that deployment.
 * `onPlace({file, line, column})`, if it is given, makes each place a button.
 */
export function Refusal({verdict, app, content, fresh, onPlace}) {
  const key = useMemo(() => ++verdicts, [verdict.text, content]);
  const several = verdict.failures.length > 1;
  return div({key, class: 'refusal stack'},
    several && p({class: 'quiet'}, `There are ${count(verdict.failures.length, 'problem')}.`),
    verdict.failures.map((failure, index) => h(several ? Folded : Alone, {failure, index, app, content, fresh, onPlace})));
}

const Alone = props => section({class: 'failure stack'}, h3({}, title(props.failure)), h(Failure, props));

/** Only an open one is made, as its graph is work for the host. */
function Folded(props) {
  const {failure, index} = props;
  const [open, setOpen] = useState(index === 0);
  return details({class: 'failure', open, onToggle: event => setOpen(event.target.open)},
    summary({}, title(failure), span({class: 'quiet small'}, ` line ${failure.line}`)),
    open && div({class: 'stack'}, h(Failure, props)));
}

const title = failure => TITLES[failure.kind] ?? 'It cannot run';

function Failure({failure, onPlace, ...subject}) {
  const [step, setStep] = useState(0);
  return [
    excerpt(failure, onPlace),
    failure.reasons.length > 0 && div({class: 'reasons'},
      h3({}, failure.kind === 'adaptation' ? 'Why no case holds' : 'Why'),
      dl({}, failure.reasons.map(reason => div({}, dt({}, code({}, reason.goal)), dd({}, prose(reason.explanation)))))),
    p({class: 'message accent help'}, strong({}, 'What to do: '), prose(failure.help)),
    failure.trace.length > 0
      ? div({class: 'halves'},
        div({class: 'walk'}, h3({}, 'How it happens'), h(Timeline, {failure, step, onStep: setStep}),
          failure.status && p({class: 'quiet small'}, REPLAYS[failure.status])),
        div({class: 'walk'}, h3({}, 'Where it leads'), h(FailureGraph, {failure, step, ...subject})))
      : failure.kind === 'limit' && p({class: 'quiet'}, 'No way to fail was found, so there are no steps to show. An app runs only once it is proved safe.'),
  ];
}

function excerpt({kind, file, line, column, message, source}, onPlace) {
  const place = `${file}, line ${line}`;
  // A limit is about the whole app, and not about its first line.
  const hasLine = source && (kind !== 'limit' || source.marked !== '');
  return div({class: classes('excerpt', kind === 'limit' ? 'wary' : 'bad')},
    hasLine && (onPlace
      ? button({type: 'button', class: 'plain place', onClick: () => onPlace({file, line, column})}, place, icon('next'))
      : p({class: 'place quiet'}, place)),
    hasLine && pre({}, span({class: 'line-number', 'aria-hidden': true}, line),
      span({}, source.before.trimStart(), mark({}, source.marked), source.after)),
    p({class: 'blame'}, icon('warning'), span({}, prose(capitalised(message)))));
}
