// Words what the verifier has proved of an app.
import {count} from '../shell/parts.js';

/** Takes the `proved` of a running app, and returns a claim for each kind. An empty proof has none. */
export function claims({dispatches, invariants, nevers, policies} = {}) {
  return [
    dispatches && (dispatches === 1 ? 'its choice always has an answer' : `its ${dispatches} choices always have an answer`),
    invariants && `it keeps ${count(invariants, 'invariant')}`,
    nevers && `it keeps ${count(nevers, 'promise')}`,
    policies && `it obeys ${count(policies, 'policy', 'policies')}`,
  ].filter(Boolean);
}

export function provedInWords(proved) {
  const all = claims(proved);
  return all.length ? `Proved: ${new Intl.ListFormat('en-GB').format(all).replace(/(, | and )it /g, '$1')}.` : 'It promises nothing that needs a proof.';
}
