// What the user has chosen or written, and has yet to deploy. It outlives the views, so going elsewhere loses nothing.
//
// A draft is an app as `readApps` gives it. It may also have `edited`, while it holds typing that is nowhere else; `fresh`;
// `left`, if it is to be left out; `busy`; and the `outcome` of sending it as it now is.
import {useState} from '../shell/dom.js';
import {announce, useEvents} from '../shell/live.js';
import {readApps} from './files.js';

export const blankDraft = () => ({name: '', files: [{name: 'main.coda', text: ''}]});

const stored = JSON.parse(sessionStorage.drafts ?? '{}');

/** The edits of deployed apps, by name. Each has the `base`, which is the digest of the version that it began from. */
export const edits = new Map(stored.edits);

/** The page for new apps: its `drafts`, the paths that were `skipped`, and edited drafts that chosen files have `displaced`. */
export const batch = {drafts: stored.drafts?.length > 0 ? stored.drafts : [blankDraft()], skipped: [], displaced: []};

const isEdited = draft => draft.edited && draft.files.some(file => file.text.trim() !== '');
export const hasEdits = name => edits.has(name) && isEdited(edits.get(name));
export const hasUnsentWork = () => [...batch.drafts, ...batch.displaced].some(isEdited);

/** Changes a draft or the batch, and has the views drawn again. */
export function update(target, changes) {
  Object.assign(target, changes);
  announce('draft');
}

/** Changes what a draft would send. What came of the last try is then out of date. */
export const revise = (draft, changes) => update(draft, {...changes, outcome: undefined});

export function useDrafts() {
  const [, setVersion] = useState(0);
  useEvents(kind => kind === 'draft' && setVersion(version => version + 1));
}

/** Puts other drafts on the page for new apps. */
export function replaceDrafts(drafts, skipped = []) {
  const displaced = [...batch.displaced, ...batch.drafts].filter(draft => isEdited(draft) && !drafts.includes(draft));
  update(batch, {drafts: drafts.length > 0 ? drafts : [blankDraft()], skipped, displaced});
}

export async function takeFiles(chosen) {
  // Nothing that was there before can be sent while the files are read.
  replaceDrafts([]);
  const {apps, skipped} = await readApps(chosen);
  replaceDrafts(apps, skipped);
}

/** A phone may drop the page while another is in front, and a reload must not lose any typing either. */
function store() {
  const bare = draft => ({...draft, outcome: undefined, busy: undefined});
  try {
    sessionStorage.drafts = JSON.stringify({
      edits: [...edits].filter(([name]) => hasEdits(name)).map(([name, draft]) => [name, bare(draft)]),
      drafts: [...batch.drafts, ...batch.displaced].filter(isEdited).map(bare),
    });
  } catch {
    // They are too large to store, and the question before leaving must do.
    sessionStorage.removeItem('drafts');
  }
}

addEventListener('pagehide', store);
document.addEventListener('visibilitychange', store);
addEventListener('beforeunload', event => {
  if (hasUnsentWork() || [...edits.keys()].some(hasEdits)) {
    event.preventDefault();
  }
});
