// Fields for the open columns of a pattern, such as `celsius(_)` or `lux(0..100000)`.
//
// What the user types or drags is a draft, which no report touches. Only Enter or the button sends it, and Escape drops it.
import {mayChange} from '../shell/api.js';
import {tags, useRef, useState} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {readingOf} from './labels.js';
import {isNumber, quoted, readConstant, readNumber, unquoted, written} from './notation.js';

const {button, div, form, input, span} = tags;

/** A slider has between 100 and 1,000 round steps. */
function stepOf({low, high, whole}) {
  const step = 10 ** Math.ceil(Math.log10((high - low) / 1000 || 1));
  return whole ? 1 : Number(step.toPrecision(1));
}

/**
 * `present` is the stated fact that matches, if any. `onCommit` takes a fact, and resolves to whether the host took it.
 * `complain` is told what is wrong with the draft, or an empty text.
 */
export function ValueForm({member, label, showsLabel, present, verb = 'Set', onCommit, complain}) {
  const [draft, setDraft] = useState(null);
  const reading = readingOf(member);
  const open = member.columns.flatMap((column, index) => 'value' in column ? [] : [index]);
  const live = member.columns.map((_, index) => present ? unquoted(present.values[index]) : '');

  // A report must not replace the text under the caret either, as the next key would be added to it.
  const [held, hold] = useState(null);
  const shown = draft ?? held ?? live;

  // A column that has held a number wants one, even while its sensor is away.
  const lastSeen = useRef();
  lastSeen.current = present ?? lastSeen.current;
  const isNumeric = index => 'low' in member.columns[index] || !member.columns[index].strings || Boolean(reading?.unit) || member.predicate === 'number'
    || (lastSeen.current && isNumber(lastSeen.current.values[index]));
  const isText = reading && ['mode', 'text'].includes(member.predicate);

  const edit = (index, text) => {
    setDraft(shown.with(index, text));
    complain('');
  };
  const cancel = () => {
    setDraft(null);
    hold(before => before && live);
    complain('');
  };
  const constantAt = (column, index) => column.value
    ?? (isText && shown[index].trim() ? quoted(shown[index].trim()) : readConstant(shown[index], column, isNumeric(index)));
  const commit = async event => {
    event.preventDefault();
    if (draft === null && present) {
      return;
    }
    try {
      const constants = member.columns.map(constantAt);
      const isTaken = await onCommit(written(member.predicate, constants));
      // The user may have typed on meanwhile.
      setDraft(latest => latest === draft ? null : latest);
      hold(before => before && isTaken && verb === 'Set' ? constants.map(unquoted) : null);
    } catch (error) {
      complain(error.message);
    }
  };

  const field = index => {
    const column = member.columns[index];
    const name = open.length > 1 ? `${label}, value ${open.indexOf(index) + 1}` : label;
    const common = {disabled: !mayChange(), onInput: event => edit(index, event.target.value)};
    return div({key: index, class: 'value'},
      'low' in column && input({
        ...common, type: 'range', 'aria-label': `${name}, slider`, min: column.low, max: column.high, step: stepOf(column),
        value: readNumber(shown[index]) ?? column.low,
        onKeyDown: event => event.key === 'Enter' && commit(event),
      }),
      input({
        ...common, type: 'text', name: member.text, 'aria-label': name, autocomplete: 'off', enterkeyhint: 'send',
        // The decimal keypad of some phones has no minus sign.
        inputmode: column.low >= 0 ? 'decimal' : 'text', placeholder: 'Value', value: shown[index],
        onFocus: () => hold(live), onBlur: () => hold(null),
      }),
      reading?.unit && span({class: 'quiet'}, reading.unit));
  };
  return form({class: 'value-form', onSubmit: commit, onKeyDown: event => event.key === 'Escape' && cancel()},
    div({class: 'row'}, showsLabel && span({class: 'quiet'}, showsLabel), open.map(field)),
    draft && div({class: 'row commit'},
      button({class: 'primary', 'aria-label': `${verb} ${label}`}, verb),
      button({type: 'button', 'aria-label': 'Cancel', title: 'Cancel', onClick: cancel}, icon('cross'))));
}
