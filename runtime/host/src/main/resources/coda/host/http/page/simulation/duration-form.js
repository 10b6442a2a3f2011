// A form that asks for a length of time.
import {mayChange} from '../shell/api.js';
import {tags, useState} from '../shell/dom.js';
import {message, useAction} from '../shell/parts.js';
import {readDuration, written} from './words.js';

const {button, div, form, input, label} = tags;

/** `onSubmit` takes the duration as the host reads it. If it is `optional`, an empty field is no time. */
export function DurationForm({id, name, placeholder, verb, optional, onSubmit}) {
  const [typed, setTyped] = useState('');
  const action = useAction();
  const type = text => {
    setTyped(text);
    action.error && action.clear();
  };
  const submit = event => {
    event.preventDefault();
    action.run(() => onSubmit(written(optional && typed.trim() === '' ? 0 : readDuration(typed))));
  };
  return form({id, class: 'stack tight', onSubmit: submit},
    div({class: 'ask'},
      label({class: 'field grow'}, name, input({
        value: typed, placeholder, autocomplete: 'off', autocapitalize: 'off', disabled: !mayChange(),
        onInput: event => type(event.target.value), onKeyDown: event => event.key === 'Escape' && type(''),
      })),
      button({disabled: !mayChange(), 'aria-busy': action.busy}, verb)),
    message(action.error?.message));
}
