// The steps so far, and the ways back.
import {mayChange} from '../shell/api.js';
import {h, tags} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {Card, LongList, empty, message, useAction} from '../shell/parts.js';
import {ask, undoable} from './state.js';
import {clockOf, dayOf} from './words.js';

const {button, code, div, li, ol, p, span} = tags;

export function StepsCard({simulation}) {
  const action = useAction();
  const hasSteps = undoable(simulation) > 0;
  const control = (id, work, ...children) =>
    button({id, disabled: !mayChange(), 'aria-disabled': !hasSteps, 'aria-busy': action.busy, onClick: () => hasSteps && action.run(work)}, ...children);
  const startOver = () => confirm('Start over? This takes back every step, and cannot be undone.') && ask('reset');
  const newestFirst = simulation.steps.map((step, index) => ({...step, number: index + 1})).reverse();
  const show = step => li({key: step.number, class: 'item'},
    span({class: 'ordinal number', 'aria-hidden': true}, step.number),
    div({class: 'grow'}, code({}, step.command), p({class: 'quiet small number'}, step.number <= simulation.opening_steps ? 'From the command line' : `${dayOf(step.time)}, ${clockOf(step.time)}`)));

  return h(Card, {
    id: 'steps', title: 'Steps',
    actions: div({class: 'row'}, control('undo-step', () => ask('undo'), icon('undo'), 'Undo'), control('start-over', startOver, 'Start over')),
  },
  message(action.error?.message),
  !hasSteps && empty('Change a fact, advance the clock or send an event. Each is a step that you can undo.'),
  h(LongList, {items: newestFirst, show, step: 8, wrap: rows => ol({class: 'rows', reversed: true, start: newestFirst.length}, rows)}));
}
