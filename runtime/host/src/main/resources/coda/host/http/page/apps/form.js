// The parts of a form that deploys: a draft's name, its source, and the buttons.
import {Fragment, h, tags, useEffect, useRef, useState} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {Card, count, empty, message} from '../shell/parts.js';
import {revise} from './drafts.js';
import {Outcome} from './outcome.js';
import {isDeployed, send} from './send.js';
import {Workbench} from './workbench.js';

const {button, div, input, label, p, strong} = tags;

/** Returns the deployed app that a draft would replace. */
export const replacedBy = (draft, apps) => !isDeployed(draft) && !draft.fault && apps?.find(app => app.name === draft.name);

/** One draft in full, with what came of it. The children stand before the buttons. */
export function DraftForm({draft, apps, children}) {
  const [place, onPlace] = usePlace();
  const result = useRef();
  useEffect(() => {
    // The button may now be disabled, and the result out of sight.
    draft.outcome && result.current.focus({preventScroll: true});
    draft.outcome && result.current.firstChild.firstChild.scrollIntoView({block: 'nearest'});
  }, [draft.outcome]);
  const old = replacedBy(draft, apps);
  return h(Fragment, {},
    sourceOf(draft, place),
    h(Card, {}, div({class: 'stack'},
      div({class: 'sending'}, children, buttons([draft], old ? 'Replace' : 'Deploy')),
      old && replacement(draft, old),
      div({id: 'outcome', ref: result, tabIndex: -1}, draft.outcome && h(Outcome, {draft, onPlace: draft.files && onPlace})))));
}

/** Returns a place in the source, and what sets it. Each request is a new one, even for the same place. */
export function usePlace() {
  const [place, setPlace] = useState();
  return [place, ({file, line, column}) => setPlace({file, line, column, asked: performance.now()})];
}

/** What is shown here is what is sent. A bundle has no editor, so no typing can take its place. */
export function sourceOf(draft, place) {
  if (draft.fault) {
    return message(draft.fault);
  } else if (draft.bundle) {
    return h(Card, {id: 'bundle'}, empty(icon('apps'), strong({}, draft.path), `A bundle of ${count(draft.bundle.length, 'byte')}. It is sent as it is.`));
  }
  const onChange = files => revise(draft, {files, edited: true});
  return h(Workbench, {files: draft.files, place, onChange, isLocked: Boolean(draft.busy), failures: draft.outcome?.problem?.failures});
}

export const nameField = draft => label({class: 'field'}, 'Name', input({
  class: 'app-name', value: draft.name, placeholder: 'night_light', disabled: Boolean(draft.busy || draft.fault),
  autocapitalize: 'off', autocomplete: 'off', spellcheck: false,
  onInput: event => revise(draft, {name: event.target.value.trim()}),
}));

export const replacement = (draft, old) => div({class: 'replacement'},
  p({class: 'quiet'}, `This replaces the deployed version of ${draft.name}${old.stopped ? ', and starts it' : ''}. If it is refused, the old one stays.`),
  label({class: 'choice'},
    input({type: 'checkbox', checked: Boolean(draft.fresh), disabled: Boolean(draft.busy), onChange: event => revise(draft, {fresh: event.target.checked})}),
    'Drop the facts that it has stored'));

/** What has been deployed is not sent again until it changes, so a double click deploys once. */
export function buttons(drafts, verb) {
  const busy = drafts.some(draft => draft.busy);
  const disabled = drafts.every(draft => isDeployed(draft) || draft.fault);
  return div({class: 'row senders'},
    busy && p({class: 'quiet', role: 'status'}, 'Verifying…'),
    button({id: 'verify', disabled, 'aria-busy': busy, onClick: () => send(drafts, {verifyOnly: true})}, 'Verify only'),
    button({id: 'deploy', class: 'primary', disabled, 'aria-busy': busy, onClick: () => send(drafts, {verifyOnly: false})}, verb));
}
