// The style sheet and the script of every report.
#pragma once

#include <string_view>

namespace backbook::report {

inline constexpr std::string_view style_sheet = R"css(
:root { color-scheme: light; --ink: #1c2733; --muted: #55626f; --rule: #d9e0e6; --accent: #0b4f79; }
* { box-sizing: border-box; }
body { max-width: 1080px; margin: 0 auto; padding: 40px 28px 64px; color: var(--ink); background: #fff;
  font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
h1, h2, .lead, .tiles strong { font-family: Georgia, "Times New Roman", serif; font-weight: 400; }
h1 { margin: 4px 0; font-size: 38px; line-height: 1.15; color: var(--accent); }
h2 { margin: 36px 0 4px; padding-top: 14px; border-top: 2px solid var(--accent); font-size: 24px; }
h3 { margin: 22px 0 6px; font-size: 15px; font-weight: 600; }
p { max-width: 52em; margin: 8px 0; }
header p, figcaption p, .tiles p, .note { color: var(--muted); }
.facts { margin: 0; font-size: 12px; letter-spacing: .06em; text-transform: uppercase; }
.warning { margin-top: 20px; padding: 8px 12px; border-left: 4px solid #b8410e; background: #fdf0e8; }
.note { font-size: 12.5px; }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin-top: 16px; font-size: 13.5px; }
a, summary { color: #0b639c; }
.lead { max-width: 46em; margin-bottom: 20px; font-size: 20px; line-height: 1.45; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px; margin-bottom: 20px; }
.tiles > div { padding: 14px 16px; border-radius: 6px; background: #f0f5f9; break-inside: avoid; }
.tiles h3 { min-height: 2.7em; margin: 0; font-size: 13px; line-height: 1.35; }
.tiles strong { display: block; font-size: 30px; line-height: 1.3; color: var(--accent); white-space: nowrap; }
.tiles p { margin: 2px 0 0; font-size: 12.5px; line-height: 1.4; }
.charts { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 0 48px; }
figure { display: grid; grid-row: span 3; grid-template-rows: subgrid; grid-template-columns: minmax(0, 1fr);
  margin: 0; break-inside: avoid; }
figcaption h3 { margin-bottom: 0; font-size: 16px; }
figcaption p { margin: 2px 0 10px; font-size: 13px; line-height: 1.4; }
svg { display: block; width: 100%; max-width: 560px; }
svg text { pointer-events: none; }
rect[opacity="0"]:hover { opacity: .07; }
details { margin: 6px 0 10px; }
summary { font-size: 13px; cursor: pointer; }
/* A shadow at the right edge shows that a table scrolls. */
.table { max-height: 560px; overflow: auto; background: linear-gradient(to left, #fff 50%, #fff0) right / 48px 100% no-repeat local,
  linear-gradient(to left, #1c273355, #fff0) right / 16px 100% no-repeat; }
details .table { max-height: 320px; }
table { min-width: min(100%, 560px); border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums;
  overflow-wrap: normal; }
details table { font-size: 12px; }
th, td { padding: 5px 0 5px 16px; border-bottom: 1px solid var(--rule); text-align: right; vertical-align: top; }
th { position: sticky; top: 0; background: #fff; font-weight: 600; vertical-align: bottom; }
td { white-space: nowrap; }
tr > :first-child, .words th, .words td { text-align: left; white-space: normal; }
tr > :first-child { padding-left: 0; }
td b { font-size: 1.25em; font-weight: 600; color: var(--accent); }
td small { display: block; color: var(--muted); min-width: 6em;
  white-space: normal; overflow-wrap: anywhere; }
table:has(b) { width: 100%; }
.table:has(b) { max-height: none; }
section > p { white-space: pre-line; }
.whole .table { max-height: none; }
.statement { width: 100%; }
.statement th { position: static; }
.statement tr > :first-child { position: sticky; left: 0; min-width: 11em; background: #fff; }
.statement td + td { width: 6.5em; }
.total td { border-bottom-color: var(--muted); font-weight: 600; }
.words td + td { min-width: 7em; overflow-wrap: anywhere; }
pre { padding: 12px; border-radius: 6px; background: #f0f5f9; font-size: 12px; white-space: pre-wrap; }
#tip { position: fixed; width: max-content; max-width: 90vw; padding: 7px 10px; border-radius: 5px; color: #fff;
  background: var(--ink); font-size: 12.5px; line-height: 1.4; white-space: pre-line; pointer-events: none; }
#tip::first-line { font-weight: 600; }
@media screen and (max-width: 760px) {
  body { padding: 24px 14px 48px; }
  h1 { font-size: 28px; }
  .lead { font-size: 17px; }
  .tiles strong { font-size: 25px; }
  .charts { grid-template-columns: minmax(0, 1fr); }
  table { font-size: 12px; }
  th, td { padding-left: 10px; }
  .statement tr > :first-child { min-width: 9em; }
}
@page { margin: 16mm 14mm; }
@media print {
  body { padding: 0; font-size: 12px; print-color-adjust: exact; }
  nav, #tip, figure details:not([open]) { display: none; }
  h2, h3 { break-after: avoid; }
  h2 { margin-top: 24px; }
  .lead { font-size: 16px; }
  .tiles { grid-template-columns: none; grid-auto-flow: column; grid-auto-columns: 1fr; gap: 8px; }
  .tiles > div { padding: 10px; }
  .tiles strong { font-size: 22px; }
  .tiles h3, .tiles p, figcaption p, table { font-size: 10.5px; }
  pre { columns: 3; font-size: 8px; }
  .note { font-size: 10px; }
  .charts { display: block; font-size: 0; }
  figure { display: inline-block; width: 50%; padding-right: 18px; vertical-align: top; }
  figcaption h3 { font-size: 13px; }
  .table, details .table { max-height: none; overflow: visible; background: none; }
  tr, .whole { break-inside: avoid; }
  .statement td + td { width: 5em; }
  th, td { padding: 3px 0 3px 10px; }
}
)css";

/// The page is complete without it: it shows a shape's own tooltip at once, and on a touch screen too.
inline constexpr std::string_view page_script = R"js(
const tip = document.getElementById("tip");
function point(event) {
  const shape = event.target, title = shape.tagName === "rect" && shape.firstElementChild;
  if (title) {
    shape.dataset.tip = title.textContent;
    title.remove();
  }
  tip.hidden = !shape.dataset?.tip;
  if (tip.hidden) return;
  tip.textContent = shape.dataset.tip;
  const room = document.documentElement.clientWidth - tip.offsetWidth - 8;
  const above = event.clientY - tip.offsetHeight - 12;
  tip.style.left = Math.max(4, Math.min(event.clientX + 14, room)) + "px";
  tip.style.top = (above > 4 ? above : event.clientY + 20) + "px";
}
addEventListener("pointermove", point);
addEventListener("pointerdown", point);
addEventListener("scroll", () => { tip.hidden = true; });
addEventListener("beforeprint", () => document.querySelectorAll(".listing").forEach(item => { item.open = true; }));
)js";

}  // namespace backbook::report
