import {h} from '../shell/dom.js';
import {Heading} from '../shell/parts.js';

export function HistoryScreen() {
  return h(Heading, {title: 'History'});
}
