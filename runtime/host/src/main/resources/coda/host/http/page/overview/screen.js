import {h} from '../shell/dom.js';
import {Heading} from '../shell/parts.js';

export function OverviewScreen() {
  return h(Heading, {title: 'Overview'});
}
