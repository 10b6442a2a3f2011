import {h} from '../shell/dom.js';
import {Heading} from '../shell/parts.js';

export function HouseScreen() {
  return h(Heading, {title: 'House'});
}
