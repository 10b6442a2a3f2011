// The page that edits a deployed app.
import {appPath, json, mayChange} from '../shell/api.js';
import {Fragment, h, tags, useEffect} from '../shell/dom.js';
import {useLive} from '../shell/live.js';
import {Heading, loaded, message} from '../shell/parts.js';
import {go, href} from '../shell/router.js';
import {edits, hasEdits, update, useDrafts} from './drafts.js';
import {DraftForm} from './form.js';
import {useApps} from './status.js';

const {button, p} = tags;

export function EditPage({name}) {
  useDrafts();
  const apps = useApps().data;
  const draft = edits.get(name);
  const opening = useLive(draft || !mayChange() ? null : `the draft of ${name}`, {load: () => open(name)});
  useEffect(() => {
    mayChange() || go(href(['apps', name], {tab: 'source'}), {replace: true});
    return () => hasEdits(name) || edits.delete(name);
  }, []);
  const discard = () => {
    if (confirm(`Discard your edits of ${name}?`)) {
      edits.delete(name);
      update(draft, {});
    }
  };
  return h(Fragment, {},
    h(Heading, {title: `Edit ${name}`, back: {href: href(['apps', name]), label: name}},
      hasEdits(name) && button({id: 'discard', class: 'danger', disabled: Boolean(draft.busy), onClick: discard}, 'Discard edits')),
    draft && apps && overtaken(draft, apps.find(app => app.name === name)),
    draft && mayChange()
      ? h(DraftForm, {key: draft, draft, apps}, p({class: 'quiet grow'}, draft.edited ? 'Your edits are not deployed yet.' : 'No edits to deploy.'))
      : loaded({error: opening.error}));
}

async function open(name) {
  const {sha256} = await json('GET', appPath(name));
  const {files} = await json('GET', `${appPath(name)}/source`);
  if (!edits.has(name)) {
    edits.set(name, {name, files, base: sha256});
  }
  update(edits.get(name), {});
}

/** Warns if the version that the edits began from is no longer the deployed one. */
function overtaken(draft, app) {
  return !draft.busy && !draft.outcome && app?.sha256 !== draft.base
    && message(app ? 'Another version has been deployed since you opened this one. Yours would replace it.' : 'This app has since been removed.', 'wary');
}
