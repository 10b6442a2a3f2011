// The Apps screen: the list, the page of one app, its editor, and the deployment of new ones.
import {h} from '../shell/dom.js';
import {AppPage} from './app.js';
import {DeployPage} from './deploy.js';
import {EditPage} from './edit.js';
import {AppList} from './list.js';

export function AppsScreen({path: [name, part], parameters}) {
  if (name === undefined) {
    return h('deploy' in parameters ? DeployPage : AppList, {});
  }
  return h(part === 'edit' ? EditPage : AppPage, {key: name, name, parameters});
}
