// Calls the host, and builds elements. Whatever comes from the host enters the page only as text.

export const session = {token: ''};

/** Resolves to the response, or rejects with an error whose message is for people. */
export async function call(method, path, body) {
  const raw = typeof body === 'string' || body instanceof Uint8Array;
  const response = await fetch(path, {
    method,
    headers: {Authorization: `Bearer ${session.token}`},
    body: raw || body === undefined ? body : JSON.stringify(body),
  });
  if (!response.ok) {
    const problem = await response.json();
    throw Object.assign(new Error(problem.text ?? problem.detail), {problem});
  }
  return response;
}

export const json = async (...request) => (await call(...request)).json();
export const appPath = name => `v1/apps/${encodeURIComponent(name)}`;
export const $ = id => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Returns what starts some work, or has it run once more if it is under way. A host that is away shows in the header. */
export function coalesced(work, restMillis = 150) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    while (wanted && !running) {
      [running, wanted] = [true, false];
      await work().catch(() => {});
      await new Promise(resolve => setTimeout(resolve, restMillis));
      running = false;
    }
  };
}

/** Replaces the children of an element if their key has changed, and keeps the focus on one of the same name. */
export function redraw(parent, key, children) {
  if (parent.dataset.key !== key) {
    const focused = parent.contains(document.activeElement) ? document.activeElement.name : null;
    parent.dataset.key = key;
    parent.replaceChildren(...children());
    [...parent.querySelectorAll('[name]')].find(each => each.name === focused)?.focus();
  }
}
