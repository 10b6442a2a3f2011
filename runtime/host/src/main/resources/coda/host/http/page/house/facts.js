// All facts of the host or of an app.
import {h} from '../shell/dom.js';
import {Card} from '../shell/parts.js';

/** Shows the facts of an app or, with none, of the host. It brings its own cards. */
export function Facts({app}) {
  return h(Card, {title: app ? `Facts of ${app}` : 'Facts of the host'});
}
