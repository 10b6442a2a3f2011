// An app of the command line that was refused: the reason, and an editor to mend it in.
import {useDrafts} from '../apps/drafts.js';
import {DraftForm} from '../apps/form.js';
import {problemList} from '../apps/workbench.js';
import {mayChange} from '../shell/api.js';
import {h, tags, useMemo, useState} from '../shell/dom.js';
import {Card, message} from '../shell/parts.js';
import {Refusal} from '../verdict/refusal.js';

const {button, div, h2, p, section} = tags;

/** By the names of their apps. They outlive the view, so going elsewhere loses no typing. */
const drafts = new Map();

export function RefusedApp({app: {name, files, problem}}) {
  useDrafts();
  const [isEditing, setEditing] = useState(() => Boolean(drafts.get(name)?.edited));
  // Each step of the simulation brings a new copy of the files. A new `content` would start the refusal afresh.
  const content = useMemo(() => ({files}), [JSON.stringify(files)]);
  const edit = () => {
    drafts.get(name)?.edited || drafts.set(name, {name, files, outcome: {kind: 'refused', problem, content}});
    setEditing(true);
  };
  if (isEditing) {
    return section({class: 'refused stack', 'aria-label': `Edit ${name}`},
      div({class: 'row'}, h2({class: 'grow'}, `Edit ${name}`), button({onClick: () => setEditing(false)}, 'Close the editor')),
      h(DraftForm, {draft: drafts.get(name)}, p({class: 'quiet grow'}, 'Edits go to the simulation. The file stays as it is.')));
  }
  return h(Card, {
    class: 'refused', title: `${name} was refused`,
    actions: mayChange() && files.length > 0 && button({class: 'primary edit', onClick: edit}, 'Edit and deploy'),
  }, div({class: 'stack'},
    message(`${problem.verdict === 'rejected' ? 'It could go wrong on this host' : problem.verdict ? 'Its proof could not be finished' : 'It has errors'}, so it does not run.`),
    problem.verdict ? h(Refusal, {verdict: problem, app: name, content}) : problemList(problem.diagnostics)));
}
