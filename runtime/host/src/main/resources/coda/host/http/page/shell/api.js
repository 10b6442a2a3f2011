// Calls the host's HTTP API.

const DEFAULT_WAIT_MILLIS = 8000;

/** Who is signed in, and to what. `access` is `full` or `read`. Only a simulation has a `zone`; other times are shown in the browser's. */
export const session = {token: '', access: 'read', host: '', simulation: false};

export const mayChange = () => session.access === 'full';
export const appPath = name => `v1/apps/${encodeURIComponent(name)}`;

/** Adds the parameters that have a value to a path. */
export function withParameters(path, parameters) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => (value ?? '') !== '')).toString();
  return query ? `${path}?${query}` : path;
}

/** A request that failed. Its message is for people; `problem` is the host's answer, if there was one. */
export class ApiError extends Error {
  constructor(message, problem) {
    super(message);
    this.problem = problem;
  }
}

/**
 * Resolves to the response, or rejects with an ApiError. Text and bytes are sent as they are, and any other body as JSON.
 * The request is given up after `waitMillis`, or when `signal` aborts.
 */
export async function call(method, path, body, {waitMillis = DEFAULT_WAIT_MILLIS, signal} = {}) {
  const raw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
  let response;
  try {
    response = await fetch(path, {
      method,
      headers: {Authorization: `Bearer ${session.token}`},
      body: raw ? body : JSON.stringify(body),
      signal: signal ?? AbortSignal.timeout(waitMillis),
    });
  } catch {
    throw new ApiError('The host does not answer.');
  }
  if (!response.ok) {
    // A proxy in front of the host may answer with a page of its own.
    const problem = await response.json().catch(() => ({status: response.status, detail: `the answer was ${response.status}`}));
    throw new ApiError(problem.status === 403 ? 'This token can only look.' : sentence(problem.detail), problem);
  }
  return response;
}

export const json = async (...request) => (await call(...request)).json();

/** The host words its messages as fragments. A first word that may be a user's name keeps its case. */
function sentence(fragment) {
  const text = /^(a|an|the|this|these|there|that|it|no|nothing|expected) /.test(fragment) ? fragment[0].toUpperCase() + fragment.slice(1) : fragment;
  return /[.?!]$/.test(text) ? text : `${text}.`;
}
