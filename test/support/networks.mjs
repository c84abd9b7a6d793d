/** Fischer's protocol in TChecker's format. It excludes mutually only if `patience` is at least 10. */
export function fischer(count, patience = 10) {
  const process = (n) => `
process:P${n}
clock:1:x${n}
location:P${n}:idle{initial:}
location:P${n}:req{invariant:x${n}<=10}
location:P${n}:wait{}
location:P${n}:cs{labels:cs${n}}
edge:P${n}:idle:req:try{provided:id==0 : do:x${n}=0}
edge:P${n}:req:wait:claim{provided:x${n}<=10 : do:x${n}=0;id=${n}}
edge:P${n}:wait:req:retry{provided:id==0 : do:x${n}=0}
edge:P${n}:wait:cs:enter{provided:x${n}>${patience}&&id==${n}}
edge:P${n}:cs:idle:leave{do:id=0}
`;
  const events = ['try', 'claim', 'retry', 'enter', 'leave'].map((event) => `event:${event}\n`).join('');
  return `system:fischer\n${events}int:1:0:${count}:0:id\n${Array.from({ length: count }, (_, at) => process(at + 1)).join('')}`;
}

/** A token that goes round a ring of stations, each of which holds it for two or three units of time. */
export function tokenRing(count, laps = 1) {
  const numbers = Array.from({ length: count }, (_, at) => at + 1);
  const next = (n) => (n % count) + 1;
  const station = (n) => `
process:S${n}
clock:1:x${n}
location:S${n}:idle{${n === 1 ? '' : 'initial:'}}
location:S${n}:busy{${n === 1 ? 'initial: : ' : ''}invariant:x${n}<=3}
edge:S${n}:idle:busy:pass${n}{do:x${n}=0${n === 1 ? ';laps=laps+1' : ''}}
edge:S${n}:busy:idle:pass${next(n)}{provided:x${n}>=2}
`;
  return [
    `system:ring\nevent:stop\n${numbers.map((n) => `event:pass${n}\n`).join('')}int:1:0:${laps}:0:laps\n`,
    ...numbers.map((n) =>
      n === 1
        ? `${station(n)}location:S1:done{labels:done}\nedge:S1:busy:done:stop{provided:laps==${laps}}\n`
        : station(n),
    ),
    ...numbers.map((n) => `sync:S${n}@pass${next(n)}:S${next(n)}@pass${next(n)}\n`),
  ]
    .join('')
    .replace('pass2{provided:x1>=2', `pass2{provided:laps<${laps}&&x1>=2`);
}
