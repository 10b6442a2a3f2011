// The graph of an app.
import {tags} from '../shell/dom.js';

const {p} = tags;

/** What the deployed app named `app` can reach from the present state. It has no card or title of its own. */
export function AppGraph({app}) {
  return p({}, app);
}
