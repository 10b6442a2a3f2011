// Takes an app, and shows its verdict against its source.
import {$, appPath, element, json} from './api.js';

let bundle = null;

async function take(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xFF ? 'utf-16le' : bytes[0] === 0xFE ? 'utf-16be' : 'utf-8';
  bundle = file.name.endsWith('.cob') ? bytes : null;
  $('name').value = file.name.replace(/\.(coda|cob)$/, '');
  try {
    $('source').value = bundle ? '' : new TextDecoder(encoding, {fatal: true}).decode(bytes);
    say('', `${file.name} is ready.`);
  } catch {
    say('rejected', `${file.name} is not Unicode text. Save it as UTF-8.`);
  }
}

function say(kind, headline, ...rest) {
  $('verdict').replaceChildren(element('p', {className: `headline ${kind}`}, headline), ...rest);
}

function remark(problem) {
  const lines = [problem.message,
    ...problem.trace.map((step, index) => `${index + 1}. ${step}`),
    ...problem.reasons.map(reason => `${reason.goal}: ${reason.explanation}`),
    `help: ${problem.help}`];
  return element('span', {className: `remark ${problem.kind}`}, lines.join('\n'));
}

function listing(source, problems) {
  return element('pre', {className: 'listing', tabIndex: 0}, ...source.split('\n').flatMap((text, index) => {
    const here = problems.filter(problem => problem.line === index + 1);
    const blamed = here.some(problem => problem.kind !== 'warning');
    return [element('span', {className: blamed ? 'blamed' : ''}, `${String(index + 1).padStart(4)}  ${text}`), ...here.map(remark)];
  }));
}

/** Takes an app's status, a verdict or a problem. */
function show(answer, name, source) {
  const problems = [...answer.failures ?? [], ...answer.diagnostics ?? [], ...answer.warnings ?? []];
  const inSource = !bundle && problems.length > 0 && problems.every(problem => problem.file === `${name}.coda`);
  say(answer.state ?? answer.verdict ?? 'rejected',
    answer.state ? `${name} is deployed, and is ${answer.state}.` : answer.detail ?? answer.text,
    inSource ? listing(source, problems) : element('pre', {tabIndex: 0}, answer.verdict === 'viable' ? '' : answer.text ?? ''));
  $('verdict').querySelector('.remark')?.scrollIntoView({block: 'nearest'});
}

$('deploy').onsubmit = async event => {
  event.preventDefault();
  const [name, source] = [$('name').value.trim(), $('source').value];
  say('', 'Verifying…');
  const answer = await json('PUT', `${appPath(name)}?dry_run=${event.submitter.value === 'verify'}`, bundle ?? source)
    .catch(error => error.problem ?? {detail: 'The host does not answer.'});
  show(answer, name, source);
};
$('source').oninput = () => bundle = null;
$('file').onchange = () => $('file').files[0] && take($('file').files[0]);
$('deploy').ondragover = event => event.preventDefault();
$('deploy').ondrop = event => {
  if (event.dataTransfer.files.length > 0) {
    event.preventDefault();
    if (!$('source').matches(':disabled')) {
      take(event.dataTransfer.files[0]);
    }
  }
};
