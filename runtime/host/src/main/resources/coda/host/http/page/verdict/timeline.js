// The steps of a failure, and the facts that hold at each. Step 0 is before the first.
import {classes, h, tags, useLayoutEffect, useMemo, useRef, useState} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {LongList, count} from '../shell/parts.js';
import {capitalised, prose, splitStep} from './words.js';

const {button, del, div, li, ol, p, span, ul} = tags;

/** A trace with more steps than this has its middle folded, unless the verifier has said what to fold. */
const MAX_UNFOLDED = 30;
const KEPT_AT_EACH_END = 8;
const UNFOLDED_AT_ONCE = 50;

export function Timeline({failure, step, onStep}) {
  const last = failure.trace.length;
  const [folded, setFolded] = useState(() => foldedAtFirst(failure));
  const list = useRef();
  const keepsFocus = useRef(false);
  useLayoutEffect(() => {
    if (keepsFocus.current) {
      list.current.querySelector('[aria-current]').focus();
    }
    keepsFocus.current = false;
  });
  const goTo = wanted => onStep(Math.max(0, Math.min(last, wanted)));
  const onKeyDown = event => {
    const wanted = {ArrowUp: step - 1, ArrowLeft: step - 1, ArrowDown: step + 1, ArrowRight: step + 1, Home: 0, End: last}[event.key];
    if (wanted !== undefined && !event.altKey && !event.metaKey) {
      event.preventDefault();
      keepsFocus.current = true;
      goTo(wanted);
    }
  };
  const unfold = from => {
    keepsFocus.current = true;
    setFolded(new Set([...folded].filter(each => each < from || each >= from + UNFOLDED_AT_ONCE)));
    goTo(from);
  };
  const row = ({from, hidden}) => li({key: from, class: classes(from <= step && 'passed', from === last && 'last')}, hidden
    ? button({type: 'button', class: 'step quiet', onClick: () => unfold(from)}, span({class: 'dot'}, '…'), `Show ${count(hidden, 'more step')}`)
    : button({type: 'button', class: 'step', tabIndex: from === step ? 0 : -1, 'aria-current': from === step ? 'step' : undefined, onClick: () => goTo(from)},
      span({class: 'dot'}, from || ''), words(failure, from)));
  return [
    ol({class: 'steps', ref: list, 'aria-label': 'Steps', onKeyDown}, rows(last, each => folded.has(each) && each !== step).map(row)),
    div({class: 'stepper'},
      button({type: 'button', 'aria-label': 'Previous step', 'aria-disabled': step === 0, onClick: () => goTo(step - 1)}, icon('back')),
      span({class: 'grow number', role: 'status'}, step === 0 ? 'At first' : `Step ${step} of ${last}`),
      button({type: 'button', 'aria-label': 'Next step', 'aria-disabled': step === last, onClick: () => goTo(step + 1)}, icon('next'))),
    failure.changes.length > 0 && h(FactsAt, {failure, step}),
  ];
}

function foldedAtFirst({trace, folded}) {
  const middle = () => trace.map((_, index) => index).slice(KEPT_AT_EACH_END, -KEPT_AT_EACH_END);
  return new Set((folded.length > 0 || trace.length <= MAX_UNFOLDED ? folded : middle()).map(index => index + 1));
}

/** Returns a row for each step that is shown, and one for each run of hidden ones. */
function rows(last, isHidden) {
  const all = [];
  for (let from = 0; from <= last; from++) {
    if (isHidden(from) && all.at(-1).hidden) {
      all.at(-1).hidden++;
    } else {
      all.push({from, hidden: isHidden(from) ? 1 : 0});
    }
  }
  return all;
}

function words(failure, step) {
  const {text, place} = splitStep(failure.trace[step - 1] ?? 'At first');
  return span({}, prose(capitalised(text)), place && span({class: 'quiet small'}, ` ${place}`));
}

/** Applies one of a failure's `changes` to a set of facts. */
export function apply(facts, {gone, come}) {
  gone.forEach(fact => facts.delete(fact));
  come.forEach(fact => facts.add(fact));
  return facts;
}

/** What the step has changed comes first, then what any step changes, then the rest. */
function FactsAt({failure, step}) {
  const moving = useMemo(() => new Set(failure.changes.flatMap(({gone, come}) => [...gone, ...come])), [failure]);
  const {gone, come} = failure.changes[step - 1] ?? {gone: [], come: []};
  const kept = [...failure.changes.slice(0, step).reduce(apply, new Set(failure.facts))].filter(fact => !come.includes(fact));
  const items = [
    ...come.map(fact => li({class: 'fact come'}, span({class: 'unseen'}, 'new: '), fact)),
    ...gone.map(fact => li({class: 'fact gone'}, span({class: 'unseen'}, 'gone: '), del({}, fact))),
    ...[...kept.filter(fact => moving.has(fact)), ...kept.filter(fact => !moving.has(fact))].map(fact => li({class: 'fact'}, fact)),
  ];
  return div({class: 'holding'},
    p({class: 'quiet small'}, items.length > 0 ? 'What holds then, of the facts that matter:' : 'None of the facts that matter holds then.'),
    h(LongList, {items, step: 12, show: item => item, wrap: shown => ul({class: 'chips'}, shown)}));
}
