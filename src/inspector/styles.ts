import { ROW_HEIGHT, ROWS_IN_VIEW } from './tree/scroller.js';

// An important rule in a shadow root beats even the page's important ones. `all` leaves out
// `direction` and custom properties, so the panel sets its own; and no length is in the page's `rem`.
const ISOLATION = `
:host { all: initial !important; display: contents !important; }
:host::before, :host::after, [hidden] { display: none !important; }
* { box-sizing: border-box; }
h1, h2, p, ol, ul { margin: 0; padding: 0; font: inherit; list-style: none; }
`;

const PANEL = `
.panel {
  --well: #0d111c; --line: #333c57; --dim: #9ba5be;
  --gold: #f4bd52; --green: #5fd492; --red: #ff8d85; --blue: #74bcff;
  position: fixed; inset: auto; z-index: 2147483647; display: flex; flex-direction: column;
  width: min(400px, 100% - 16px); max-height: calc(100% - 16px); margin: 8px; padding: 0;
  overflow: hidden; contain: content; border: 1px solid #46527a; border-radius: 10px;
  background: #151a28; box-shadow: 0 6px 28px #000a; color: #e8ebf4; color-scheme: dark;
  font: 12px/18px system-ui, sans-serif; font-variant-numeric: tabular-nums; direction: ltr;
  forced-color-adjust: none; scrollbar-color: #46527a transparent;
}
[data-corner~=top] { top: 0; }
[data-corner~=bottom] { bottom: 0; }
[data-corner~=left] { left: 0; }
[data-corner~=right] { right: 0; }
.panel:has(> [hidden]) { width: 240px; }
header { display: flex; align-items: center; padding: 4px 6px 4px 10px; background: #222a41; }
h1 { flex: 1; font-size: 13px; font-weight: 700; white-space: nowrap; }
h1 b { color: var(--gold); }
h2 { color: var(--dim); font-size: 10px; letter-spacing: .06em; text-transform: uppercase; }
.body { overflow: hidden auto; overscroll-behavior: contain; }
.states { display: flex; align-items: baseline; gap: 8px; padding: 6px 10px; }
.states ul { display: flex; flex-wrap: wrap; gap: 4px; min-width: 0; }
.states ul:empty::before { content: 'none'; color: var(--dim); }
.states li { max-width: 150px; padding: 0 8px; border-radius: 9px; background: #f4bd5230; color: var(--gold); }
.states li, .name, .link { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
`;

const BUTTONS = `
button { padding: 0; border: 0; border-radius: 4px; background: none; color: inherit; font: inherit; }
button:enabled { cursor: pointer; }
:focus-visible { outline: 2px solid var(--blue); outline-offset: -2px; }
[data-icon] { display: grid; place-items: center; width: 26px; height: 26px; color: var(--dim); }
[data-icon]:enabled:hover { background: #46527a; color: #fff; }
[data-icon]:disabled { opacity: .3; }
[data-icon]::before, .scope::before {
  content: ''; flex: none; width: 10px; height: 10px; background: currentColor; clip-path: var(--shape);
}
[data-icon=pause] { --shape: path('M1 0h3v10H1zM6 0h3v10H6z'); }
[data-icon=resume] { --shape: path('M1 0l9 5-9 5z'); color: var(--blue); }
[data-icon=run] { --shape: path('M0 0l7 5-7 5zM8 0h2v10H8z'); }
[data-icon=close] { --shape: path('M1.3 0L10 8.7 8.7 10 0 1.3zM10 1.3L1.3 10 0 8.7 8.7 0z'); }
[data-icon=move] { --shape: path(evenodd, 'M0 0h10v10H0zM1 1v8h3V4h5V1z'); }
[data-icon=fold] { --shape: path('M0 8h10v2H0z'); }
[data-icon=unfold] { --shape: path(evenodd, 'M0 0h10v10H0zM1 3v6h8V3z'); }
`;

const TREE = `
.tree {
  height: clamp(${4 * ROW_HEIGHT}px, 26vh, ${ROWS_IN_VIEW * ROW_HEIGHT}px); overflow: hidden scroll;
  overflow-anchor: none; overscroll-behavior: contain; contain: strict; scrollbar-width: thin;
  border-block: 1px solid var(--line); background: var(--well);
}
.tree:focus-visible { outline: 0; border-color: var(--blue); }
.rows { position: relative; overflow: clip; }
.row {
  position: absolute; inset-inline: 0; display: flex; align-items: center; gap: 6px;
  height: ${ROW_HEIGHT}px; padding-left: calc(8px + var(--depth) * 10px); contain: strict; white-space: nowrap;
}
.row:hover { background: #1b2236; }
.tree:focus [aria-selected=true] { background: #24304f; box-shadow: inset 0 0 0 1px var(--blue); }
.name { flex: 1; min-width: 0; }
.scope { --shape: path('M3 1l5 4-5 4z'); padding-right: 8px; cursor: pointer; }
.scope[aria-expanded=true] { --shape: path('M1 3h8L5 8z'); }
.scope .name { font-weight: 700; }
.task .name { padding-left: 6px; }
.status, .size, .unlisted, [data-state=done], [data-state=cancelled] { color: var(--dim); }
.status { font-size: 11px; }
.status:empty { display: none; }
[data-status=paused] { color: var(--blue); }
[data-status=held], [data-status=disposed] { color: var(--red); }
.rate { color: var(--gold); }
.size { min-width: 70px; text-align: right; }
.left {
  position: relative; flex: none; width: 76px; padding: 0 5px; overflow: hidden;
  border-radius: 4px; background: #1d2439; font-size: 11px; text-align: right;
}
.left span { position: relative; }
.bar { position: absolute; inset: 0; background: #7d6127; transform-origin: left; }
[data-state=paused] .bar { background: #2f5784; }
.actions { display: flex; }
#keys { padding: 2px 10px; color: var(--dim); font-size: 10px; }
`;

const RUNS = `
.runs { padding: 6px 10px 8px; border-top: 1px solid var(--line); }
.runs li { display: flex; align-items: center; gap: 6px; height: 20px; }
.link { flex: 1; min-width: 0; text-align: left; }
.link:enabled:hover { text-decoration: underline; }
.link:disabled { color: #46527a; }
.figure { flex: none; font-size: 11px; text-align: right; white-space: nowrap; }
.plot li > :first-child { flex: 0 0 22%; white-space: nowrap; }
.plot svg { flex: 1; min-width: 0; height: 16px; border-bottom: 1px solid var(--line); fill: var(--green); }
.plot li:first-child svg { fill: var(--dim); }
.plot li:nth-child(2) svg { fill: var(--gold); }
.plot span.figure { width: 78px; color: var(--dim); }
.plot b { width: 48px; }
.worst { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 14px; margin-top: 6px; }
`;

const SMALL_SCREENS = `
@media (max-width: 520px) { .panel { max-height: 62%; } }
@media (pointer: coarse) { #keys { display: none; } }
`;

export const STYLES = ISOLATION + PANEL + BUTTONS + TREE + RUNS + SMALL_SCREENS;
