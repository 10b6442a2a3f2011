// Saves the steps as a scenario.
import {mayChange} from '../shell/api.js';
import {h, tags, useState} from '../shell/dom.js';
import {Card, message, useAction} from '../shell/parts.js';
import {ask} from './state.js';

const {button, code, details, div, form, input, label, p, pre, summary} = tags;

export function ScenarioCard({steps}) {
  const [name, setName] = useState('');
  const [saved, setSaved] = useState();
  const action = useAction();
  const commands = steps.map(step => step.command).join('\n');
  const isTaken = action.error?.problem?.status === 409;
  const save = replace => action.run(async () => {
    setSaved(undefined);
    const response = await ask('scenario', {name: name.trim().replace(/\.scenario$/, '').replace(/\s+/g, '_'), replace});
    setSaved({...await response.json(), commands});
  });
  const submit = event => {
    event.preventDefault();
    save(false);
  };
  const type = event => {
    setName(event.target.value);
    action.error && action.clear();
  };
  return h(Card, {id: 'scenario', title: 'Save as a test'}, form({class: 'stack tight', onSubmit: submit},
    p({class: 'quiet'}, 'Writes the steps as a scenario, which expects the outputs that they led to. The file goes where the console was started.'),
    div({class: 'ask'},
      label({class: 'field grow'}, 'Name',
        input({value: name, placeholder: 'e.g. evening', required: true, autocomplete: 'off', autocapitalize: 'off', disabled: !mayChange(), onInput: type})),
      button({disabled: !mayChange(), 'aria-busy': action.busy}, 'Save')),
    message(action.error?.message, isTaken ? 'wary' : 'bad'),
    isTaken && button({type: 'button', id: 'replace-scenario', class: 'danger', onClick: () => save(true)}, 'Replace it'),
    saved?.commands === commands && outcome(saved)));
}

const outcome = ({file, text, failures}) => div({id: 'saved', class: 'stack tight'},
  failures ? message('It is saved, but it does not pass:', 'wary') : message('It is saved, and it passes.', 'good'),
  failures && pre({}, failures),
  p({}, code({}, `coda test ${/^[\w./-]+$/.test(file) ? file : JSON.stringify(file)}`)),
  details({}, summary({}, 'The scenario'), pre({}, text)));
