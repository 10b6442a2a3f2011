import {h} from '../shell/dom.js';
import {Heading} from '../shell/parts.js';

export function AppsScreen() {
  return h(Heading, {title: 'Apps'});
}
