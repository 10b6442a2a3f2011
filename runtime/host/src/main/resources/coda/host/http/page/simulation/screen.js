// The Simulation screen: what is due, the steps so far, and what only a simulation can do.
import {Fragment, h, tags} from '../shell/dom.js';
import {Card, Heading, loaded} from '../shell/parts.js';
import {DueCard} from './due.js';
import {DurationForm} from './duration-form.js';
import {EventCard} from './event-form.js';
import {RefusedApp} from './refused.js';
import {ScenarioCard} from './scenario.js';
import {ask, useSimulation} from './state.js';
import {StepsCard} from './steps.js';
import {dateOf, spell} from './words.js';

export {ClockBar} from './clock-bar.js';

const {div, p} = tags;

export function SimulationScreen() {
  const state = useSimulation();
  return h(Fragment, {},
    h(Heading, {title: 'Simulation', detail: state.data && summaryOf(state.data)}),
    loaded(state, simulation => h(Fragment, {},
      simulation.refused.map(app => h(RefusedApp, {key: app.name, app})),
      div({class: 'halves'},
        div({class: 'stack'}, h(DueCard, {due: simulation.due}), h(EventCard, {}), h(RestartCard, {})),
        div({class: 'stack'}, h(StepsCard, {simulation}), h(ScenarioCard, {steps: simulation.steps}))))));
}

const summaryOf = ({time, zone, elapsed_ms: elapsed}) =>
  `${dateOf(time)} (${zone}). ${elapsed > 0 ? `The clock has run for ${spell(elapsed)}.` : 'The clock moves only when you move it.'}`;

const RestartCard = () => h(Card, {title: 'Restart the host'}, div({class: 'stack tight'},
  p({class: 'quiet'}, 'As after a power cut: the apps start again on the facts and timers that they have stored.'),
  h(DurationForm, {id: 'restart', name: 'Down for', placeholder: 'no time', verb: 'Restart', optional: true, onSubmit: after => ask('restart', {after})})));
