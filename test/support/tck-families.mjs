// Families of networks, as TChecker models.

/** The protocol of `fischerXta`. Process `i` has the label `csi` in its critical section. */
export const fischerTck = (count) =>
  [
    `system:fischer\nevent:step\nint:1:0:${count}:0:turn`,
    ...Array.from({ length: count }, (_, at) =>
      `process:P#
clock:1:x#
location:P#:idle{initial:}
location:P#:asking{invariant:x#<=10}
location:P#:waiting{}
location:P#:critical{labels:cs#}
edge:P#:idle:asking:step{provided:turn==0 : do:x#=0}
edge:P#:asking:waiting:step{provided:x#<=10 : do:x#=0;turn=#}
edge:P#:waiting:asking:step{provided:turn==0 : do:x#=0}
edge:P#:waiting:critical:step{provided:x#>10&&turn==#}
edge:P#:critical:idle:step{do:turn=0}`.replaceAll('#', at + 1),
    ),
  ].join('\n');

/** One location with `count` zones. It is asked for a `sup`, which only zones answer. */
export const manyZones = (count) => `system:zones
event:step
clock:1:x
clock:1:y
clock:1:z
process:P
location:P:ticking{initial: : invariant:x<=2}
location:P:late{labels:late}
edge:P:ticking:ticking:step{provided:x==2 : do:x=0}
edge:P:ticking:late:step{provided:x==0&&y==${2 * count + 1}&&z>=${2 * count}}`;
