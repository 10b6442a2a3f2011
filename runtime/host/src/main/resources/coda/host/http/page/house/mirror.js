// Keeps a copy of the facts that the rooms are drawn from. It is loaded once, and then follows the stream, so a reading
// costs the host no request. The stream has no derived facts, so a change that may bear on those loads it again.
import {json, withParameters} from '../shell/api.js';
import {useEffect, useRef, useState} from '../shell/dom.js';
import {useEvents} from '../shell/live.js';
import {parseFact} from './notation.js';
import {LAYOUT, STATES} from './vocabulary.js';

const PAGE = 100_000;
const REDRAW_MILLIS = 200;
const MIN_REST_MILLIS = 300;
const MAX_REST_MILLIS = 5000;

/** Facts, indexed by predicate and by each of their values. An output also has the `apps` that publish it. */
class FactIndex {
  #byText = new Map();
  #byPredicate = new Map();
  #byValue = new Map();

  of = (predicate, arity) => [...this.#byPredicate.get(predicate) ?? []].filter(fact => fact.values.length === arity);
  about = value => [...this.#byValue.get(value) ?? []];

  /** Adds a fact unless it is there, and returns it. */
  add(text) {
    if (!this.#byText.has(text)) {
      const fact = parseFact(text);
      this.#byText.set(text, fact);
      this.#entries(fact).forEach(([index, key]) => index.set(key, (index.get(key) ?? new Set()).add(fact)));
    }
    return this.#byText.get(text);
  }

  remove(text) {
    const fact = this.#byText.get(text);
    if (this.#byText.delete(text)) {
      for (const [index, key] of this.#entries(fact)) {
        index.get(key)?.delete(fact);
        index.get(key)?.size === 0 && index.delete(key);
      }
    }
  }

  #entries = fact => [[this.#byPredicate, fact.predicate], ...fact.values.map(value => [this.#byValue, value])];
}

class Mirror {
  /** Null until the first load. */
  facts = null;
  error = null;

  /** The predicates whose changes the stream tells in full. */
  #streamed = new Set();

  /** The events that came during a load, which its answer may or may not have seen. */
  #missed = null;

  #isStale = false;
  #isLoading = false;
  #isClosed = false;

  constructor(onChange) {
    this.onChange = onChange;
  }

  close() {
    this.#isClosed = true;
  }

  hear(kind, data) {
    if (kind === 'connected') {
      this.refresh();
    } else if (kind === 'outputs' || (kind === 'change' && !data.app)) {
      this.#missed?.push(data);
      this.facts && this.#apply(data);
    }
  }

  #apply({tell = [], retract = [], outputs = []}) {
    for (const {fact, apps} of outputs) {
      apps.length ? this.facts.add(fact).apps = apps : this.facts.remove(fact);
    }
    const isStreamed = text => this.#streamed.has(text.split('(', 1)[0]);
    retract.filter(isStreamed).forEach(text => this.facts.remove(text));
    tell.filter(isStreamed).forEach(text => this.facts.add(text));
    if (this.#streamed.size === 0 || ![...tell, ...retract].every(isStreamed)) {
      this.refresh();
    }
    this.onChange();
  }

  /** Loads the facts, or has that done once more if it is under way. A slow load rests longer, to spare the host. */
  async refresh() {
    this.#isStale = true;
    while (this.#isStale && !this.#isLoading && !this.#isClosed) {
      [this.#isStale, this.#isLoading, this.#missed] = [false, true, []];
      const start = performance.now();
      this.error = await this.#load().then(() => null, error => error);
      this.#missed = null;
      this.onChange();
      await new Promise(resolve => setTimeout(resolve, Math.min(MAX_REST_MILLIS, MIN_REST_MILLIS + 10 * (performance.now() - start))));
      this.#isLoading = false;
    }
  }

  /** A host with rooms and no devices has a vocabulary of its own, so any of its facts may be about a room. */
  async #load() {
    let {rows, derived} = await fetchFacts([...LAYOUT, ...STATES]);
    const has = predicate => rows.some(row => row.fact.startsWith(`${predicate}(`));
    const isPlain = has('room') && !has('located');
    if (isPlain) {
      ({rows} = await fetchFacts([]));
    }
    this.facts = new FactIndex();
    rows.forEach(({fact, apps}) => this.facts.add(fact).apps = apps);
    this.#streamed = new Set(isPlain || STATES.some(predicate => derived.has(predicate)) ? [] : STATES);
    this.#missed.forEach(event => this.#apply(event));
  }
}

/** Resolves to all facts of some predicates, and the names of those that have rules. */
async function fetchFacts(predicates) {
  for (let rows = []; ;) {
    const page = await json('GET', withParameters('v1/facts', {predicates: predicates.join(','), offset: rows.length, limit: PAGE}));
    rows = rows.concat(page.facts);
    if (rows.length >= page.total) {
      const derived = [...rows.filter(row => row.kind === 'derived').map(row => row.fact), ...page.absent];
      return {rows, derived: new Set(derived.map(text => text.split('(', 1)[0]))};
    }
  }
}

/** Returns `{data, error}` as `useLive` does, where the data is a FactIndex. The view is redrawn five times a second at most. */
export function useMirror() {
  const [, redraw] = useState();
  const timer = useRef(0);
  const [mirror] = useState(() => new Mirror(() => {
    timer.current ||= setTimeout(() => {
      timer.current = 0;
      redraw({});
    }, REDRAW_MILLIS);
  }));
  useEvents((kind, data) => mirror.hear(kind, data));
  useEffect(() => {
    mirror.refresh();
    return () => mirror.close();
  }, []);
  return {data: mirror.facts ?? undefined, error: mirror.error};
}
