export const STYLE: string = `
:root {
  --ink: #1c2430; --soft: #586374; --line: #d5dae2; --paper: #fff; --ground: #f2f4f7;
  --blue: #1d5fb8; --pale: #e4eefb; --orange: #b45309; --red: #c5221f;
  font: 14px/1.4 system-ui, sans-serif; color: var(--ink); background: var(--ground);
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { max-width: 1900px; margin: 0 auto; padding: 12px 16px 24px; }
h1, h2, h3, p { margin: 0; }
header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 16px; margin-bottom: 8px; }
h1 { font-size: 20px; }
h1 span, #system { font-weight: 400; color: var(--soft); }
h3 { margin-bottom: 6px; font-size: 11px; letter-spacing: 0.06em; text-transform: uppercase; color: var(--soft); }
:focus-visible { outline: 2px solid var(--blue); outline-offset: 1px; }

form label { display: grid; gap: 2px; font-size: 12px; color: var(--soft); }
input, select, textarea, button { font: 14px system-ui, sans-serif; color: var(--ink); }
input[type=number], select, textarea {
  height: 30px; padding: 0 6px; border: 1px solid #9aa4b2; border-radius: 5px; background: var(--paper);
}
input[type=number] { width: 88px; }
.pruning input[type=number] { width: 48px; padding-right: 0; }
.pruning input[name=threshold] { width: 60px; }
:is(input, select):disabled { border-color: var(--line); background: var(--ground); color: #7b8594; }
textarea { width: 100%; height: 52px; padding: 6px 8px; font-size: 16px; resize: vertical; }
button { height: 30px; padding: 0 18px; border: 0; border-radius: 5px; background: var(--blue); color: #fff; }
button:enabled { cursor: pointer; }
button:disabled { opacity: 0.5; }
#question { display: flex; flex-wrap: wrap; align-items: end; gap: 8px 12px; margin-bottom: 12px; }
#question .input { flex: 1 1 480px; }

#panes { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); column-gap: 12px; }
.pane {
  display: grid; grid-row: span 7; grid-template: subgrid / minmax(0, 1fr);
  border: 1px solid var(--line); border-radius: 8px; background: var(--paper);
}
.pane > * { padding: 10px 14px; }
.pane > * + * { border-top: 1px solid var(--line); }
.settings { display: grid; grid-template-columns: auto 1fr; align-content: start; column-gap: 10px; }
.settings h2 { margin-top: 19px; font-size: 20px; color: var(--blue); }
.controls, .pruning { display: flex; flex-wrap: wrap; gap: 6px 8px; }
.reasons { grid-column: 2; }
.note { margin-top: 4px; font-size: 12px; color: var(--soft); }
.note:empty, .error:empty { margin: 0; padding: 0; }
.error { margin-bottom: 6px; padding: 8px 10px; border-radius: 5px; background: #fdeceb; color: #96191a; }
.translation { font-size: 18px; font-weight: 600; }
.translation, .error, .nbest span, details, th { overflow-wrap: anywhere; }
.pane[aria-busy=true] :is(.part, .translation) { opacity: 0.4; transition: opacity 0.1s 0.15s; }

.nbest { max-height: 8.6em; font-size: 13px; overflow-y: auto; }
.nbest label { display: flex; align-items: baseline; gap: 8px; padding: 2px 6px; border-radius: 4px; cursor: pointer; }
.nbest label:has(:checked) { background: var(--pale); }
.nbest input { margin: 0; accent-color: var(--blue); }
.nbest span { flex: 1; }
.nbest mark { background: #fdf0cf; color: inherit; }
.nbest small, td { font-variant-numeric: tabular-nums; white-space: nowrap; }

.figure { overflow: auto; scrollbar-width: thin; }
.lattice .figure { max-height: 320px; }
.figure svg { display: block; }
svg text { font: 13px system-ui, sans-serif; fill: var(--ink); text-anchor: middle; dominant-baseline: central; }
svg .small { font-size: 10px; fill: var(--soft); }
svg .start { text-anchor: start; }
svg .end { text-anchor: end; }
.thread, .arc path, .jump path { fill: none; stroke: #b4bcc8; }
.thread.moved { stroke: var(--blue); stroke-width: 1.5; }
.phrase { fill: hsl(var(--hue) 70% 90%); stroke: hsl(var(--hue) 45% 55%); }
.phrase path { stroke: none; fill: hsl(var(--hue) 65% 65%); fill-opacity: 0.35; }
.phrase:hover path { fill-opacity: 0.8; }
.phrase text { stroke: none; }
.phrase.unknown rect { fill: var(--paper); stroke: var(--red); stroke-dasharray: 3 2; }
.jump path { stroke: var(--orange); stroke-width: 1.5; }
.jump polygon { fill: var(--orange); }
.jump text { font-size: 11px; font-weight: 700; fill: var(--orange); }
.jump text, .arc .small { paint-order: stroke; stroke: var(--paper); stroke-width: 4px; }
.arc rect { fill: var(--paper); stroke: #b4bcc8; }
.arc.chosen path { stroke: var(--blue); stroke-width: 2; }
.arc.chosen rect { fill: var(--pale); stroke: var(--blue); }
.node { fill: var(--soft); }

.heat text { font-size: 11px; }
.backing { fill: var(--paper); }
.cell { fill: #2f7de1; stroke: #e6eaf0; }
.mark { fill: none; pointer-events: none; }
.mark.taken { stroke: var(--ink); stroke-width: 2; }
.mark.kept { fill: var(--ink); }
.mark.pruned { stroke: var(--red); stroke-width: 1.8; stroke-linecap: round; }
.waw { display: flex; flex-wrap: wrap; align-items: start; gap: 4px 16px; }
.waw .figure { max-width: 100%; }
.key { flex: 1 1 170px; font-size: 12px; color: var(--soft); }
.key p { margin-bottom: 5px; }
.key svg { margin-right: 5px; vertical-align: -3px; }
summary { cursor: pointer; color: var(--blue); }
details ul { margin: 4px 0; padding-left: 18px; }

table { width: 100%; border-collapse: collapse; font-size: 12px; }
th, td { padding: 0 0 0 10px; text-align: right; font-weight: 400; }
th:first-child { padding: 0; text-align: left; }
thead th { color: var(--soft); white-space: nowrap; }
tbody tr:nth-child(odd) { background: #f7f8fa; }
tfoot :is(th, td) { border-top: 1px solid var(--line); font-weight: 700; }
.bar { width: 28%; }
.bar svg { display: block; width: 100%; height: 8px; }
.gain { fill: var(--blue); }
.loss { fill: #e09a52; }

@media (max-width: 860px) {
  body { padding: 10px 8px; }
  #panes { display: block; }
  .pane { display: block; margin-bottom: 12px; }
  .pane > * { padding: 10px; }
  input, select { font-size: 16px; }
  input[type=number], select, button { height: 36px; }
  textarea { height: 76px; }
  #question label:not(.input) { flex: 1; }
  #format { width: 100%; }
  .translation { font-size: 16px; }
  .nbest { max-height: 210px; }
  .bar { display: none; }
}
`;
