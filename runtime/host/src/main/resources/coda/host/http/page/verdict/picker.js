// Lets the user pick the facts that a graph is about.
import {h, tags, useState} from '../shell/dom.js';
import {LongList, searchBox} from '../shell/parts.js';

const {details, div, input, label, p, span, summary} = tags;

/** They all go in an address, and a graph on more could not be read. */
const MAX_PICKS = 24;
const FEW = 12;

export function Picker({topics, picked, onPick}) {
  const [search, setSearch] = useState('');
  // Those that were picked at first stay on top, so that no box moves from under a finger.
  const [first] = useState(new Set(picked));
  const words = search.toLowerCase().split(/\s+/);
  const found = [...topics.filter(topic => first.has(topic)), ...topics.filter(topic => !first.has(topic))]
    .filter(topic => words.every(word => topic.toLowerCase().includes(word)));
  const isFull = picked.length >= MAX_PICKS;
  const choice = topic => label({key: topic, class: 'choice fact'},
    input({
      type: 'checkbox', value: topic, checked: picked.includes(topic), disabled: isFull && !picked.includes(topic),
      onChange: event => onPick(event.target.checked ? [...picked, topic] : picked.filter(each => each !== topic)),
    }), topic);
  return details({class: 'picker'},
    summary({}, 'Facts to show', span({class: 'quiet small'}, ` ${picked.length} of ${topics.length.toLocaleString('en')}`)),
    topics.length > FEW && searchBox('Search facts', search, setSearch),
    isFull && p({class: 'quiet small'}, `A graph takes up to ${MAX_PICKS} facts.`),
    found.length === 0 && p({class: 'quiet'}, 'No fact has that in its name.'),
    h(LongList, {items: found, step: FEW, show: choice, wrap: shown => div({class: 'choices'}, shown)}));
}
