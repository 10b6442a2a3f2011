// The dashboard starts here: it finds or asks for a token, and then shows the frame.
//
// Each folder beside this one is a screen, except `verdict`, which draws refusals and graphs for several.
import {ApiError, json, session} from './api.js';
import {h, render} from './dom.js';
import {Frame} from './frame.js';
import {follow} from './live.js';
import {SignIn} from './sign-in.js';

const NOT_A_TOKEN = 'That is not a token of this host.';

async function open(token) {
  // A header cannot hold other characters.
  if (!/^[ -~\u00a0-\u00ff]+$/.test(token)) {
    throw new ApiError(NOT_A_TOKEN, {status: 401});
  }
  session.token = token;
  try {
    Object.assign(session, await json('GET', 'v1/access'));
    session.zone = session.simulation ? (await json('GET', 'v1/simulation')).zone : undefined;
  } catch (error) {
    throw error.problem?.status === 401 ? new ApiError(NOT_A_TOKEN, error.problem) : error;
  }
  sessionStorage.token = token;
  render(h(Frame, {signOut}), document.body);
  follow(signOut);
}

function signOut() {
  sessionStorage.removeItem('token');
  location.reload();
}

/** A link may bring a token in its fragment. That is never sent, and is taken out of the address at once. */
function tokenOfLink() {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (token) {
    history.replaceState(null, '', location.pathname);
  }
  return token;
}

const askForToken = complaint => render(h(SignIn, {open, complaint}), document.body);

document.body.replaceChildren();
const known = tokenOfLink() ?? sessionStorage.token;
if (known) {
  open(known).catch(error => askForToken(error.message));
} else {
  askForToken('');
}
