// Words what the verifier has proved of an app.
import {count} from '../shell/parts.js';

/** Takes the `proved` of a running app. */
export function provedInWords({dispatches, invariants, nevers, policies} = {}) {
  const claims = [
    dispatches && 'always adapt',
    invariants && `hold ${count(invariants, 'invariant')}`,
    nevers && `keep ${count(nevers, 'promise')}`,
    policies && `obey ${count(policies, 'policy', 'policies')}`,
  ].filter(Boolean);
  return claims.length ? `Proved to ${new Intl.ListFormat('en-GB').format(claims)}` : 'Promises nothing that needs a proof';
}
