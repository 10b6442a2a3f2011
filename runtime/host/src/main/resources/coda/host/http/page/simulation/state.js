// The simulation as the host has it, and what can be asked of it.
import {call, json} from '../shell/api.js';
import {useLive} from '../shell/live.js';
import {written} from './words.js';

/** An undo takes all the other steps again, and so verifies their apps. */
const PATIENTLY = {waitMillis: 600_000};

export const useSimulation = () => useLive('v1/simulation', {on: ['step']});

/** How many steps can be undone. */
export const undoable = simulation => simulation.steps.length - simulation.opening_steps;

export const advance = duration => call('POST', 'v1/clock', {advance: duration}, PATIENTLY);

/** It asks what is due, as the page may not have caught up with the last skip. */
export async function skipToNext() {
  const [next] = (await json('GET', 'v1/simulation')).due;
  return next && advance(written(next.left_ms));
}

/** `action` is `undo`, `reset`, `restart` or `scenario`. */
export const ask = (action, body = {}) => call('POST', `v1/simulation/${action}`, body, PATIENTLY);
