// What came of sending a draft. What it says of the deployed app follows the host, so it cannot go stale.
import {h, tags, useState} from '../shell/dom.js';
import {useEvents} from '../shell/live.js';
import {href} from '../shell/router.js';
import {Refusal} from '../verdict/refusal.js';
import {revise} from './drafts.js';
import {stateOf, useApps} from './status.js';
import {problemList} from './workbench.js';

const {a, details, div, p, pre, summary} = tags;

const NOW = {running: ['is running', 'good'], suspended: ['is suspended', 'wary'], failed: ['has failed', 'bad'], stopped: ['is stopped', '']};

/** With `brief`, the steps of a refusal are shown only on request. */
export function Outcome({draft, brief, onPlace}) {
  const {name, outcome} = draft;
  const apps = useApps();
  useEvents(kind => kind === 'connected' && outcome.kind === 'unanswered' && outcome.verifyOnly && revise(draft, {}));
  const app = apps.data ? apps.data.find(each => each.name === name) : outcome.kind === 'deployed' ? outcome.status : undefined;
  const [text, tone] = headline(name, outcome, app);
  const more = outcome.kind === 'refused' && refusal(draft, onPlace);
  return div({class: 'stack outcome'},
    p({class: `message ${tone}`, role: 'status'}, text, ' ',
      app && ['deployed', 'unanswered'].includes(outcome.kind) && a({href: href(['apps', name])}, `Open ${name}`)),
    outcome.kind === 'deployed' && app?.sha256 === outcome.status.sha256 && !app.stopped && app.text && pre({}, app.text),
    outcome.warnings?.length > 0 && problemList(outcome.warnings, onPlace),
    more && (brief ? h(Folded, {}, more) : more));
}

function headline(name, outcome, app) {
  const old = !app ? '' : stateOf(app) === 'running' ? ' The old version still runs.' : ` The old version is kept, and ${NOW[stateOf(app)][0]}.`;
  switch (outcome.kind) {
    case 'deployed': {
      if (app?.sha256 !== outcome.status.sha256) {
        return [`${name} was deployed, and has since been ${app ? 'replaced' : 'removed'}.`, ''];
      }
      const [now, tone] = NOW[stateOf(app)];
      return [`${name} ${outcome.replaced ? 'has replaced its old version' : 'is deployed'}, and ${now}.`, tone];
    }
    case 'viable':
      return [`${name} passed the verification. Nothing has been deployed.`, 'good'];
    case 'unsent':
      return [outcome.text, 'bad'];
    case 'unanswered':
      return [outcome.verifyOnly ? 'The host does not answer.' : `No answer came, so ${name} may not have been deployed.`, 'bad'];
    default:
      return [`${name} is refused${whyRefused(outcome)}${old}`, 'bad'];
  }
}

function whyRefused({problem, text}) {
  if (problem.verdict) {
    return problem.verdict === 'rejected' ? ', as it could go wrong here.' : ', as the host could not finish its proof.';
  }
  return problem.diagnostics ? ', as it has errors.' : `. ${text}`;
}

function refusal(draft, onPlace) {
  const {problem} = draft.outcome;
  return problem.verdict
    ? h(Refusal, {verdict: problem, app: draft.name, content: draft.outcome.content, fresh: draft.fresh, onPlace})
    : problem.diagnostics && problemList(problem.diagnostics, onPlace);
}

/** Draws its children only while it is open, since a graph takes the host some work. */
function Folded({children}) {
  const [isOpen, setOpen] = useState(false);
  return details({onToggle: event => setOpen(event.currentTarget.open)}, summary({}, 'Why it is refused'), isOpen && children);
}
