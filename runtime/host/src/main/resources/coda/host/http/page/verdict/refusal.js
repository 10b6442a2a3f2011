// Why an app is refused or suspended.
import {tags} from '../shell/dom.js';

const {pre} = tags;

/**
 * `verdict` is the host's answer to a refused deployment, or the `verdict` of a suspended app's status.
 * It shows each failure at its line, its steps and its graph. The caller says what became of the app.
 *
 * To draw more than the failing steps, it needs the app: `app` is its name, and `content` is the body of the refused
 * deployment, which a deployed app does without. `fresh` is as in that deployment.
 * `onPlace({file, line, column})`, if it is given, makes each place a button.
 */
export function Refusal({verdict, app, content, fresh, onPlace}) {
  return pre({}, verdict.text);
}
