export const STYLE: string = `
:root { --ink: #1f2328; --soft: #57606a; --rule: #d8dee4; --wash: #f6f8fa; --a: #b84d00; --b: #0066a1; }
* { box-sizing: border-box; }
body {
  max-width: 80rem; margin: 0 auto; padding: 2.5rem 2rem 4rem; color: var(--ink); background: #fff;
  font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: break-word;
  print-color-adjust: exact; -webkit-print-color-adjust: exact;
}
h1 { margin: 0; font-size: 2rem; line-height: 1.2; }
h2 { margin: 2.6rem 0 1rem; padding-bottom: .3rem; border-bottom: 1px solid var(--rule); font-size: 1.4rem; }
h3 { margin: 1.6rem 0 .5rem; font-size: 1rem; }
h4 { margin: 0; }
h2, h3, h4, summary { break-after: avoid; }
p, figcaption { max-width: 50rem; }
p { margin: .5rem 0; }
small, figcaption, .note, dt { color: var(--soft); }
figcaption, .note { font-size: .875rem; }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1.4rem; margin-top: 1rem; }
a, summary { color: var(--b); }
summary { cursor: pointer; }
details { margin: .6rem 0; }
figure { margin: 0; }
code { padding: .1em .35em; border-radius: 4px; background: var(--wash); font-size: .85em; }
mark, .changed { border-radius: 2px; background: #fff1b8; color: inherit; }
.notice { padding-left: .7rem; border-left: 3px solid #e69f00; }

.findings { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 36rem)); gap: 1rem; }
.finding { padding: 1rem 1.2rem; border-radius: 8px; background: var(--wash); break-inside: avoid; }
.finding h3 { margin-top: 0; }
.scores { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1rem; }
.scores b { display: block; font-size: 2rem; line-height: 1.2; }
.scores .mark { font-size: .5em; }

.plots { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 1rem .6rem; }
.plots svg { max-width: 100%; height: auto; break-inside: avoid; }

.table { margin-bottom: 1.2rem; }
.scroll { overflow-x: auto; margin-bottom: .5rem; }
table { border-collapse: collapse; border-block: 2px solid var(--ink); font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .7rem; text-align: left; }
thead th { vertical-align: bottom; font-size: .875rem; line-height: 1.25; padding-block: .4rem; }
thead { border-bottom: 1px solid var(--ink); }
tbody + tbody { border-top: 1px solid var(--rule); }
tbody th { font-weight: normal; }
tbody th bdi { display: block; width: max-content; max-width: 18rem; }
tr { background: #fff; break-inside: avoid; }
tbody tr:hover, tr.baseline { background: #eef2f6; }
td, th.number { text-align: right; }
td { white-space: nowrap; }
th.number bdi { display: inline-block; max-width: 9rem; }
th.marked { padding-right: calc(.7rem + 15px); }
.mark { display: inline-block; width: 15px; font-size: 11px; text-align: right; vertical-align: .2em; }
.scores .mark { width: 1.3em; vertical-align: .4em; }
.better { color: var(--b); }
.worse { color: var(--a); }

.tag { display: inline-block; width: 1.5em; border-radius: 4px; color: #fff; font-weight: bold; text-align: center; }
.tag.a { background: var(--a); }
.tag.b { background: var(--b); }
.sentence {
  display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); gap: 1rem 2rem; margin-bottom: 1rem;
  padding: 1rem 1.2rem; border: 1px solid var(--rule); border-radius: 8px; break-inside: avoid;
}
dl, dd { margin: 0; }
.sentence dt { margin-top: .6rem; font-size: .8rem; }
.links {
  display: grid; grid-template-columns: fit-content(28%) 1fr fit-content(28%) 1fr fit-content(28%);
  align-self: start; font-size: 13px; line-height: 17px;
}
.links > b { margin-bottom: .4rem; color: var(--soft); font-weight: normal; }
.links > .a { color: var(--a); text-align: right; }
.links > .b { color: var(--b); }
.links > .source { text-align: center; }
.words { display: flex; flex-direction: column; justify-content: space-around; min-width: 0; margin: 0; padding: 0 5px; list-style: none; }
.words li { height: 17px; overflow: hidden; color: var(--ink); white-space: nowrap; text-overflow: ellipsis; }
.words.source { border-radius: 4px; background: var(--wash); }
.curves { position: relative; }
.curves svg { position: absolute; inset: 0; width: 100%; height: 100%; }
.curves path { fill: none; stroke: #9aa4af; vector-effect: non-scaling-stroke; }
.curves .moved { stroke: currentColor; stroke-width: 2; }

.facts { display: grid; grid-template-columns: 14rem minmax(0, 1fr); gap: .25rem 1rem; }

@media screen and (max-width: 46rem) {
  body { padding: 1.2rem .8rem 2rem; }
  h1 { font-size: 1.5rem; }
  table { font-size: .875rem; }
  th, td { padding-inline: .4rem; }
  th.marked { padding-right: calc(.4rem + 15px); }
  tr > :first-child { position: sticky; left: 0; background: inherit; }
  tbody th bdi { max-width: 8rem; }
  .sentence { grid-template-columns: minmax(0, 1fr); padding: .7rem; }
  .links { font-size: 12px; }
  .facts { grid-template-columns: 7.5rem minmax(0, 1fr); }
}

@page { margin: 15mm; }
@media print {
  :root { font-size: 12px; }
  body { max-width: none; padding: 0; font-size: 12px; }
  nav, details:not([open]) { display: none; }
  .plots svg { max-width: 48%; }
  .scroll { overflow: visible; }
  table { font-size: 10px; }
  th, td { padding-inline: .35rem; }
  th.marked { padding-right: calc(.35rem + 11px); }
  th { overflow-wrap: anywhere; min-width: 4.6em; }
  .wide td { position: relative; padding-right: 11px; vertical-align: top; }
  .wide td small { display: block; line-height: 1; }
  .wide td .mark { position: absolute; top: .4em; right: 0; }
  .wide th.number { padding-right: 11px; }
  td .mark { width: 11px; font-size: 8px; }
  tbody th bdi { width: auto; }
  .links { font-size: 10px; line-height: 13px; }
  .words li { height: 13px; }
}
`;
