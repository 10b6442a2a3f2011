import {h} from '../shell/dom.js';
import {Heading} from '../shell/parts.js';

export function SimulationScreen() {
  return h(Heading, {title: 'Simulation'});
}

export function ClockBar() {
  return null;
}
