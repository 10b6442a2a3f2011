// Sends drafts to the host, to be verified or deployed.
import {appPath, call, withParameters} from '../shell/api.js';
import {update} from './drafts.js';

/** A verification may take minutes. */
export const VERIFICATION = {waitMillis: 600_000};

const NAME = /^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$/;

export const isDeployed = draft => draft.outcome?.kind === 'deployed';

/** Says why a draft cannot be sent along with some others, if it cannot. */
function complaintAbout(draft, all) {
  if (draft.fault) {
    return draft.fault;
  } else if (draft.files?.[0].text.trim() === '') {
    return 'The source is blank, so there is nothing to deploy.';
  } else if (draft.name === '') {
    return 'Give the app a name.';
  } else if (!NAME.test(draft.name)) {
    return 'A name has up to 64 plain letters, digits, dots, dashes and underscores, and starts with a letter or a digit.';
  }
  return all.some(other => other !== draft && other.name === draft.name) && `Another of these apps is named ${draft.name}. Rename one, or leave it out.`;
}

/**
 * Sends some drafts one after another, and gives each an `outcome`. Its `kind` is `deployed`, `viable` for one that was only
 * verified, `refused` with the host's `problem`, `unsent`, or `unanswered`.
 */
export async function send(drafts, {verifyOnly}) {
  if (drafts.some(draft => draft.busy)) {
    return;
  }
  const pending = drafts.filter(draft => !isDeployed(draft));
  pending.forEach(draft => update(draft, {busy: 'waiting', outcome: undefined}));
  for (const draft of pending) {
    update(draft, {busy: 'verifying'});
    const complaint = complaintAbout(draft, drafts);
    const outcome = complaint ? {kind: 'unsent', text: complaint} : await put(draft, verifyOnly);
    update(draft, {busy: undefined, outcome});
    if (isDeployed(draft)) {
      update(draft, {edited: false, fresh: false, base: outcome.status.sha256});
    }
  }
}

async function put(draft, verifyOnly) {
  const path = withParameters(appPath(draft.name), {dry_run: verifyOnly || null, fresh: draft.fresh || null});
  const content = draft.bundle ?? {files: draft.files};
  try {
    const response = await call('PUT', path, content, VERIFICATION);
    const answer = await response.json();
    return {kind: verifyOnly ? 'viable' : 'deployed', status: answer, replaced: response.status === 200, warnings: answer.warnings};
  } catch (error) {
    return error.problem ? {kind: 'refused', problem: error.problem, content, text: error.message} : {kind: 'unanswered', verifyOnly};
  }
}
