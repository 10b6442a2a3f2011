// Works out which files are apps, and which are modules that those import. The names of files are as in ModuleLoader.

const TOKENS = /\(\*|\*\)|\/\/.*|%.*|"(?:[^"\\\n]|\\.)*"|(?<![\p{L}\d_])import\s+(\p{Lu}[\p{L}\d_]*)/gu;
const BRACKETS = /\(\*|\*\)/g;

/** Returns the modules that a text imports, outside its comments and strings. */
function importsOf(text) {
  const modules = [];
  for (let depth = 0, at = 0; ;) {
    const pattern = depth > 0 ? BRACKETS : TOKENS;
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) {
      return modules;
    }
    at = pattern.lastIndex;
    depth = match[0] === '(*' ? depth + 1 : match[0] === '*)' ? Math.max(0, depth - 1) : depth;
    match[1] && modules.push(match[1]);
  }
}

/** `SmartHome` may be saved as smarthome, smart_home, smartHome or SmartHome. */
const fileNames = module => [
  module.toLowerCase(),
  module.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, '_').toLowerCase(),
  module[0].toLowerCase() + module.slice(1),
  module,
].map(name => `${name}.coda`);

/** Takes the files of one folder, and returns the files of each app in it: the main one, then all that it needs. */
export function appsAmong(files) {
  const byName = new Map(files.map(file => [file.name, file]));
  const imported = new Map(files.map(file => [file, importsOf(file.text ?? '')
    .map(module => fileNames(module).map(name => byName.get(name)).find(other => other && other !== file))
    .filter(Boolean)]));
  const modules = new Set([...imported.values()].flat());
  const reached = new Set();
  const apps = [];
  // A module that no app reaches is on a cycle, or behind one. It is taken for an app, so that the host reports the cycle.
  for (const main of [...files.filter(file => !modules.has(file)), ...modules]) {
    if (!reached.has(main)) {
      const needed = new Set([main]);
      needed.forEach(file => imported.get(file).forEach(module => needed.add(module)));
      needed.forEach(file => reached.add(file));
      apps.push([...needed]);
    }
  }
  return apps;
}

/** Returns the names of the files that the host's errors say are missing. */
export const missingModules = (files, problems) => [...new Set(problems
  .map(problem => /^there is no module (\S+)$/.exec(problem.message)?.[1])
  .filter(Boolean)
  .map(module => fileNames(module)[0]))].filter(name => !files.some(file => file.name === name));
