/**
 * A printed stack automaton transcribed to Promela as it stands, with each counter held to its declared bound. Unlike
 * Twoclock's own export, this does none of the solving for Spin.
 */
export function plainPromela(text) {
  const body = text.replace(/\/\/.*/g, '').replaceAll("'", 'p');
  const bounds = new Map(
    [.../counters([^]*?)locations/.exec(body)[1].matchAll(/(\w+) <= (\d+)/g)].map(([, name, bound]) => [name, bound]),
  );
  const names = [...bounds.keys()];
  const tests = (guard = 'true') =>
    guard.replace(/(\w+)\.\.(\w+) == 0/, (_, first, last) =>
      names
        .slice(names.indexOf(first), names.indexOf(last) + 1)
        .map((name) => `${name} == 0`)
        .join(' && '),
    );
  const options = new Map();
  const add = (from, option) => options.set(from, [...(options.get(from) ?? []), `:: ${option}`]);
  for (const [, from, to, guard, updates = ''] of body.matchAll(/^ *(\w+) -> (\w+)(?: when (.*?))?(?: do (.*))?$/gm)) {
    const added = [...updates.matchAll(/(\w+) \+= (\d+)/g)];
    const room = added.map(([, name, amount]) => ` && ${name} + ${amount} <= ${bounds.get(name)}`).join('');
    const resets = /reset (.*)/.exec(updates)?.[1].split(', ') ?? [];
    const statements = [
      ...added.map(([, name, amount]) => `${name} = ${name} + ${amount}`),
      ...resets.map((name) => `${name} = 0`),
    ];
    add(from, `d_step { ${[tests(guard) + room, ...statements].join('; ')} }; goto end_${to}`);
  }
  const [, goal, guard] = /target (\w+) when (.*)/.exec(body);
  add(goal, `${tests(guard)} -> assert(false)`);
  const blocks = [...options].map(([location, own]) => `end_${location}: if\n${own.join('\n')}\nfi;`);
  return `short ${names.join(', ')};\nactive proctype gadget() {\n${blocks.join('\n')}\n}\n`;
}
