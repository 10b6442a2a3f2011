// The simulation as the host has it, and what can be asked of it.
import {call} from '../shell/api.js';
import {useLive} from '../shell/live.js';

/** An undo takes all the other steps again, and so verifies their apps. */
const PATIENTLY = {waitMillis: 600_000};

export const useSimulation = () => useLive('v1/simulation', {on: ['step']});

/** How many steps can be undone. */
export const undoable = simulation => simulation.steps.length - simulation.opening_steps;

export const advance = duration => call('POST', 'v1/clock', {advance: duration}, PATIENTLY);

/** `action` is `undo`, `reset`, `restart` or `scenario`. */
export const ask = (action, body = {}) => call('POST', `v1/simulation/${action}`, body, PATIENTLY);
