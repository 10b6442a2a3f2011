// Follows the host's stream of events, and keeps what the views show in step with it.
import {call, json} from './api.js';
import {useEffect, useRef, useState} from './dom.js';

/** The host sends a heartbeat every two seconds. */
const SILENCE_MILLIS = 5000;
const RETRY_MILLIS = 1000;
const MIN_REST_MILLIS = 150;

const listeners = new Set();
let connection = 'connecting';

/**
 * Tells the views of an event. Besides the host's own kinds, `connected` and `lost` say what the connection does.
 * A simulation's `reset` comes as `connected`, since after either a view must read all again.
 */
export function announce(kind, data = {}) {
  [...listeners].forEach(listener => listener(kind, data));
}

function setConnection(state) {
  if (connection !== state) {
    connection = state;
    announce(state);
  }
}

/** Follows the stream for good, or until the token is refused. EventSource cannot send a token, so it is read by hand. */
export async function follow(onRefused) {
  const cutOff = new AbortController();
  const watch = () => setTimeout(() => cutOff.abort(), SILENCE_MILLIS);
  let watchdog = watch();
  try {
    const response = await call('GET', 'v1/stream', undefined, {signal: cutOff.signal});
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let pending = '', part; !(part = await reader.read()).done;) {
      clearTimeout(watchdog);
      watchdog = watch();
      setConnection('connected');
      const messages = (pending + part.value).split('\n\n');
      pending = messages.pop();
      messages.map(message => /^event: (\w+)\ndata: (.*)$/s.exec(message)).filter(Boolean)
        .forEach(([, kind, data]) => announce(kind === 'reset' ? 'connected' : kind, JSON.parse(data)));
    }
  } catch (error) {
    if (error.problem?.status === 401) {
      return onRefused();
    }
  } finally {
    clearTimeout(watchdog);
  }
  setConnection('lost');
  setTimeout(() => follow(onRefused), RETRY_MILLIS);
}

/** Calls a listener with the kind and the data of each event, while the view is shown. */
export function useEvents(listener) {
  const latest = useRef();
  latest.current = listener;
  useEffect(() => {
    const forward = (kind, data) => latest.current(kind, data);
    listeners.add(forward);
    return () => listeners.delete(forward);
  }, []);
}

/** Returns `connecting`, `connected` or `lost`. */
export function useConnection() {
  const [state, setState] = useState(connection);
  useEvents(() => setState(connection));
  useEffect(() => setState(connection), []);
  return state;
}

/**
 * Returns `{data, error, reload}` for something that the host holds. `source` is a path to GET, or null for nothing.
 *
 * It is loaded again after a reconnection, after an event of one of the kinds in `on`, and every `everyMillis`.
 * `load` replaces the GET, and `source` then only names the question. An answer to an earlier source is never returned.
 */
export function useLive(source, {on = [], everyMillis, load = () => json('GET', source)} = {}) {
  const [answer, setAnswer] = useState({});
  const reload = useRef(() => {});
  useEffect(() => {
    if (source === null) {
      return undefined;
    }
    let shown = true;
    reload.current = coalesced(async () => {
      const result = shown && await load().then(data => ({data}), error => ({error}));
      if (shown) {
        // What was loaded stays while the host is away. The frame says that it may be out of date.
        setAnswer(before => result.error && !result.error.problem && before.source === source && before.data ? before : {source, ...result});
      }
    });
    reload.current();
    const timer = everyMillis && setInterval(() => document.hidden || reload.current(), everyMillis);
    return () => {
      shown = false;
      clearInterval(timer);
    };
  }, [source]);
  useEvents(kind => (kind === 'connected' || on.includes(kind)) && reload.current());
  return {...(answer.source === source ? answer : {}), reload: () => reload.current()};
}

/** Returns what starts some work, or has it run once more if it is under way. Slow work rests longer, to spare the host. */
function coalesced(work) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    while (wanted && !running) {
      [running, wanted] = [true, false];
      const start = performance.now();
      await work();
      await new Promise(resolve => setTimeout(resolve, Math.min(2000, Math.max(MIN_REST_MILLIS, 3 * (performance.now() - start)))));
      running = false;
    }
  };
}
