// The status of an app, in words.
import {minuteOf, shortDateOf} from '../history/times.js';
import {session} from '../shell/api.js';
import {useLive} from '../shell/live.js';
import {count} from '../shell/parts.js';

/** All the apps, kept up to date. Their counts of errors change with no event of their own. */
export const useApps = () => useLive('v1/apps', {on: ['state', 'outputs'], everyMillis: 5000});

/** The API calls a stopped app suspended, for the sake of older clients. */
export const stateOf = app => app.stopped ? 'stopped' : app.state;

/** The time of a deployment is the real one, which means nothing beside a simulated clock. */
export const deployedAt = app => session.simulation ? 'in the simulation' : `${shortDateOf(app.deployed)}, ${minuteOf(app.deployed)}`;

/** One line on how an app is doing. */
export function summaryOf(app) {
  if (app.stopped) {
    return 'Its facts are kept';
  }
  return app.reason ?? ([
    app.outputs.length > 0 && count(app.outputs.length, 'output'),
    app.errors > 0 && count(app.errors, 'error'),
  ].filter(Boolean).join(' · ') || `Deployed ${deployedAt(app)}`);
}
