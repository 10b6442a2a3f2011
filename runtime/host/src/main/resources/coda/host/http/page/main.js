// Asks for the token, and then keeps each panel in step with the host's stream.
import {$, call, json, session} from './api.js';
import {refreshApps, refreshOutput} from './apps.js';
import {refreshContext} from './context.js';
import {refreshDerived} from './derived.js';
import {refreshGraph} from './graph.js';
import {refreshOutputs} from './outputs.js';
import './deploy.js';

const RETRY_MILLIS = 1000;

async function open(token) {
  session.token = token;
  try {
    const about = await json('GET', 'v1/access');
    sessionStorage.token = token;
    $('sign-in').hidden = true;
    $('sign-out').hidden = false;
    document.querySelector('main').hidden = false;
    document.querySelectorAll('.changes').forEach(set => set.disabled = about.access !== 'full');
    $('clock').hidden = !about.simulation;
    follow(about.host + (about.simulation ? ', simulated' : '') + (about.access === 'full' ? '' : ' (read only)'));
  } catch (error) {
    askForToken(error.problem ? error.message : 'The host does not answer, or this is no token.');
  }
}

function askForToken(complaint) {
  $('sign-in').hidden = false;
  $('sign-in-error').textContent = complaint;
  $('token').focus();
}

function signOut() {
  sessionStorage.removeItem('token');
  location.reload();
}

function react(kind, data) {
  if (kind === 'output') {
    refreshOutput(data.app);
  } else if (kind !== 'event') {
    [refreshOutputs, refreshContext, refreshDerived, refreshGraph, ...(kind === 'state' ? [refreshApps] : [])].forEach(refresh => refresh());
  }
}

/** EventSource cannot send a token, so the stream is read by hand. */
async function follow(title) {
  try {
    const reader = (await call('GET', 'v1/stream')).body.pipeThrough(new TextDecoderStream()).getReader();
    Object.assign($('link'), {textContent: title, className: ''});
    react('state');
    for (let pending = '', part; !(part = await reader.read()).done;) {
      const messages = (pending + part.value).split('\n\n');
      pending = messages.pop();
      messages.map(message => /^event: (\w+)\ndata: (.*)$/s.exec(message)).filter(Boolean)
        .forEach(([, kind, data]) => react(kind, JSON.parse(data)));
    }
  } catch (error) {
    if (error.problem?.status === 401) {
      return signOut();
    }
  }
  Object.assign($('link'), {textContent: 'The host does not answer. What is shown may be out of date.', className: 'lost'});
  setTimeout(() => follow(title), RETRY_MILLIS);
}

$('sign-in').onsubmit = event => {
  event.preventDefault();
  open($('token').value.trim());
};
$('sign-out').onclick = signOut;

// A fragment is never sent, and is taken out of the address at once.
const known = new URLSearchParams(location.hash.slice(1)).get('token') ?? sessionStorage.token;
history.replaceState(null, '', location.pathname);
if (known) {
  open(known);
} else {
  askForToken('');
}
