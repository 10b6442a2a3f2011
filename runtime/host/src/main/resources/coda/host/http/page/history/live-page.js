// Keeps the newest page of the history up to date.
import {withParameters} from '../shell/api.js';
import {useLive} from '../shell/live.js';

/** No event tells of a command or of a handler's run, so the history is also polled. */
export const KEEP_FRESH = {on: ['change', 'event', 'outputs', 'state'], everyMillis: 3000};

export const pagePath = query => withParameters('v1/history', query);

export const useNewest = query => useLive(pagePath(query), KEEP_FRESH);
