// The two kinds of "why": what made a fact come to be, which the history has, and what it follows from now.
import {json} from '../shell/api.js';
import {h, tags} from '../shell/dom.js';
import {useLive} from '../shell/live.js';
import {LongList, badge, loaded} from '../shell/parts.js';
import {href} from '../shell/router.js';

const {a, div, li, ol, p, span} = tags;

const REFRESH_MILLIS = 1000;
const MAX_INDENT = 8;

export const whyLink = (fact, {app, text = 'Why?'} = {}) =>
  a({class: 'why', href: href(['history', 'why'], {fact, app}), 'aria-label': `${text} ${fact}`}, text);

export const whose = app => app ? `the facts of ${app}` : 'the facts of the host';

/** A step supports the nearest one above it that is less deep. */
function stepRow({depth, text, remark, file, line}) {
  const note = [depth > MAX_INDENT && `level ${depth}`, remark && (file ? `${remark} at ${file}:${line}` : remark)].filter(Boolean).join(', ');
  return li({style: {marginLeft: `${0.75 * Math.min(depth, MAX_INDENT)}rem`}}, span({class: 'fact'}, text), ' ', span({class: 'quiet small'}, note));
}

/** Says whether a goal holds in the facts of an app or of the host, and why or why not. It follows the facts. */
export function Explanation({goal, app}) {
  const answer = useLive(JSON.stringify([goal, app]), {everyMillis: REFRESH_MILLIS, load: () => json('POST', 'v1/explain', {goal, app: app || undefined})});
  return div({class: 'explanation', role: 'status'}, loaded(answer, ({holds, steps}) => [
    p({class: 'row'}, span({class: 'fact'}, goal), holds ? badge('holds', 'good') : badge('does not hold', 'wary'), span({class: 'quiet small'}, `in ${whose(app)}`)),
    h(LongList, {items: steps, show: stepRow, wrap: rows => ol({class: 'proof'}, rows)}),
  ]));
}
