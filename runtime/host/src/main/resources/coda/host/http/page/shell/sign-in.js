// Asks for a token.
import {tags, useEffect, useRef} from './dom.js';
import {icon} from './icons.js';
import {message, useAction} from './parts.js';

const {button, code, div, form, h1, input, label, main, p} = tags;

/** `open` takes a token, and rejects if it is no good. `complaint` says why an earlier one was not. */
export function SignIn({open, complaint}) {
  const field = useRef();
  const action = useAction();
  useEffect(() => field.current.focus(), []);
  const submit = event => {
    event.preventDefault();
    action.run(() => open(field.current.value.trim()));
  };
  return main({class: 'gate'},
    form({id: 'sign-in', class: 'card stack', onSubmit: submit},
      div({class: 'brand'}, icon('coda'), h1({}, 'Coda')),
      label({class: 'field'}, 'Token',
        input({id: 'token', ref: field, type: 'password', autocomplete: 'current-password', required: true, onInput: action.clear})),
      message(action.error?.message ?? (action.busy ? '' : complaint)),
      button({class: 'primary', 'aria-busy': action.busy}, 'Open'),
      p({class: 'quiet small'}, 'Whoever runs this host has its token. If the host was started with ', code({}, 'CODA_TOKEN'),
        ', it is that value. If not, it is in the file ', code({}, 'token'), ' in the host’s data folder. A simulation prints a link that has it.')));
}
