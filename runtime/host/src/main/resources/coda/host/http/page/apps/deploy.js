// The page for new apps: written here, chosen or dropped.
import {mayChange} from '../shell/api.js';
import {Fragment, h, tags, useEffect, useState} from '../shell/dom.js';
import {icon} from '../shell/icons.js';
import {Card, Heading, badge, count, empty, message} from '../shell/parts.js';
import {Chooser, DropZone} from './chooser.js';
import {batch, replaceDrafts, takeFiles, update, useDrafts} from './drafts.js';
import {DraftForm, buttons, nameField, replacedBy, replacement, sourceOf, usePlace} from './form.js';
import {Outcome} from './outcome.js';
import {isDeployed} from './send.js';
import {useApps} from './status.js';

const {button, details, div, input, label, li, p, span, strong, summary, ul} = tags;

const BACK = {href: '#/apps', label: 'Apps'};

export function DeployPage() {
  useDrafts();
  const apps = useApps().data;
  // The next visit starts without the apps that are done.
  useEffect(() => () => replaceDrafts(batch.drafts.filter(draft => !isDeployed(draft) && !draft.fault)), []);
  if (!mayChange()) {
    return [h(Heading, {title: 'Deploy', back: BACK}), h(Card, {}, empty('This token can only look. To deploy, sign in with the full one.'))];
  }
  const {drafts, skipped, displaced} = batch;
  const [first] = drafts;
  return h(DropZone, {onFiles: takeFiles},
    h(Heading, {title: 'Deploy', detail: 'Write an app here, or drop files or a folder.', back: BACK},
      h(Chooser, {id: 'choose-files', onFiles: takeFiles}, 'Choose files'),
      h(Chooser, {id: 'choose-folder', folder: true, onFiles: takeFiles}, 'Choose a folder')),
    displaced.length > 0 && div({class: 'message accent row'}, span({class: 'grow'}, 'What you had typed is put aside.'),
      button({onClick: () => replaceDrafts(displaced)}, 'Bring it back'),
      button({onClick: () => update(batch, {displaced: []})}, 'Discard it')),
    skipped.length > 0 && details({id: 'skipped'},
      summary({class: 'quiet small'}, `${count(skipped.length, 'file is', 'files are')} left out, as an app ends in .coda or .cob`),
      p({class: 'quiet small'}, skipped.join(', '))),
    drafts.length === 1 ? h(DraftForm, {key: first, draft: first, apps}, nameField(first)) : several(drafts, apps),
    (first.path || first.outcome) && div({}, button({id: 'clear', class: 'plain', onClick: () => replaceDrafts([])}, icon('cross'), 'Clear this page')));
}

function several(drafts, apps) {
  const chosen = drafts.filter(draft => !draft.left && !draft.fault);
  const pending = chosen.filter(draft => !isDeployed(draft)).length;
  const done = drafts.filter(isDeployed).length;
  return h(Card, {
    id: 'batch',
    title: done > 0 ? `${done} of ${count(drafts.length, 'app')} deployed` : `${count(drafts.length, 'app')} found`,
    actions: buttons(chosen, pending > 0 ? `Deploy ${pending}` : 'Deploy'),
  }, ul({class: 'rows'}, drafts.map(draft => h(Row, {key: draft, draft, old: replacedBy(draft, apps)}))));
}

function Row({draft, old}) {
  const [isOpen, setOpen] = useState(false);
  const [place, setPlace] = usePlace();
  const modules = draft.files?.slice(1).map(file => file.name) ?? [];
  const onPlace = target => {
    setOpen(true);
    setPlace(target);
  };
  return li({class: 'draft', 'data-app': draft.name},
    div({class: 'item'},
      label({class: 'choice grow'},
        input({
          type: 'checkbox', checked: !draft.left && !draft.fault, disabled: Boolean(draft.fault || draft.busy) || isDeployed(draft),
          onChange: event => update(draft, {left: !event.target.checked}),
        }),
        span({class: 'grow'},
          span({class: 'row'}, strong({}, draft.name || 'No name'), draft.busy ? badge(draft.busy, 'accent') : old && badge('replacement')),
          span({class: 'quiet small'}, draft.path, modules.length > 0 && `, with ${modules.join(', ')}`))),
      !draft.fault && button({'aria-expanded': isOpen, 'aria-label': `${isOpen ? 'Close' : 'Edit'} ${draft.name}`, onClick: () => setOpen(!isOpen)},
        isOpen ? 'Close' : 'Edit')),
    div({class: 'stack'},
      message(draft.fault),
      isOpen && h(Fragment, {}, sourceOf(draft, place), nameField(draft), old && replacement(draft, old)),
      draft.outcome && h(Outcome, {draft, brief: true, onPlace: draft.files && onPlace})));
}
