// Words what the verifier has proved of an app. Each function takes the `proved` of a running app.
import {count} from '../shell/parts.js';

/** Returns each kind of proof twice: as a few words after "proved to", and as a claim of its own. */
function proofs({dispatches, invariants, nevers, policies} = {}) {
  const [invariant, promise, policy] = [count(invariants ?? 0, 'invariant'), count(nevers ?? 0, 'promise'), count(policies ?? 0, 'policy', 'policies')];
  return [
    dispatches && ['always adapt', dispatches === 1 ? 'its choice always has an answer' : `its ${dispatches} choices always have an answer`],
    invariants && [`hold ${invariant}`, `it holds ${invariant}`],
    nevers && [`keep ${promise}`, `it keeps ${promise}`],
    policies && [`obey ${policy}`, `it obeys ${policy} of the host`],
  ].filter(Boolean);
}

/** An empty proof has no claims. */
export const claims = proved => proofs(proved).map(([, claim]) => claim);

export function provedInWords(proved) {
  const all = proofs(proved).map(([brief]) => brief);
  return all.length ? `Proved to ${new Intl.ListFormat('en-GB').format(all)}.` : 'It promises nothing that needs a proof.';
}
