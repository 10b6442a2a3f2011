// Each output, with the apps that publish it. The panel is hidden while there is none.
import {$, coalesced, element, json, redraw} from './api.js';

function item({fact, apps}) {
  return element('li', {}, element('code', {}, fact), element('span', {className: 'hint'}, ` from ${apps.join(', ')}`));
}

export const refreshOutputs = coalesced(async () => {
  const {outputs} = await json('GET', 'v1/outputs');
  redraw($('outputs'), JSON.stringify(outputs), () => outputs.map(item));
  $('outputs-panel').hidden = outputs.length === 0;
});
