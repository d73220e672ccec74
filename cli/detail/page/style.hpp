#pragma once

namespace exadevs::detail::page {

/// The look of every page, light or dark as the reader's system is.
inline constexpr const char* style_sheet = R"css(
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f5f6f8; --ink: #1b2129; --muted: #5b6673; --rule: #dfe3e8;
  --good: #17794a; --bad: #c22a2a;
  --c0: #1766b5; --c1: #d9640a; --c2: #148f68; --c3: #b8408f; --c4: #6a52c7; --c5: #8a7210;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #14171c; --panel: #1e232a; --ink: #e6e9ed; --muted: #9ba6b2; --rule: #323a44;
    --good: #52c78c; --bad: #ff7a7a;
    --c0: #62aaf2; --c1: #f79a4d; --c2: #45cba0; --c3: #ea86c6; --c4: #a997f5; --c5: #d6bd50;
  }
}
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 1080px; margin: 0 auto; padding: 32px 20px 56px; }
h1 { margin: 0; font-size: 28px; line-height: 1.2; overflow-wrap: anywhere; }
h2 { margin: 36px 0 10px; font-size: 19px; }
a { color: var(--c0); }
code { font: 13px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; }
.lead { margin: 6px 0 16px; color: var(--muted); font-size: 16px; }
.note { margin: 6px 0; color: var(--muted); font-size: 13px; }
.banner { margin: 10px 0; padding: 10px 14px; border-left: 4px solid var(--muted);
  border-radius: 4px; background: var(--panel); overflow-wrap: anywhere; }
.banner ul { margin: 6px 0 0; padding-left: 20px; }
.good { border-color: var(--good); }
.bad { border: 2px solid var(--bad); border-left-width: 8px; }
.bad strong { color: var(--bad); font-size: 18px; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 8px 24px; margin: 0; }
dt { color: var(--muted); }
dd { margin: 0; min-width: 0; }
@media (max-width: 600px) { dl { display: block; } }
button, input, select, textarea { padding: 4px 10px; border: 1px solid var(--rule);
  border-radius: 5px; background: var(--paper); color: inherit; font: inherit; font-size: 13.5px; }
button { background: var(--panel); cursor: pointer; }
button:hover:enabled { border-color: var(--muted); }
button:disabled { opacity: .45; cursor: default; }
:focus-visible { outline: 2px solid var(--c0); outline-offset: -1px; }

.scrolls { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13.5px; }
th, td { padding: 5px 9px; border-bottom: 1px solid var(--rule); text-align: left; }
th { color: var(--muted); font-weight: 600; vertical-align: top; white-space: pre; }
th::first-line { color: var(--ink); }
td { white-space: pre-wrap; vertical-align: top; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number { white-space: nowrap; }

.legend { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(290px, 100%), 1fr));
  gap: 2px 16px; margin: 24px 0 14px; padding: 0; list-style: none; font-size: 13.5px; }
.legend li { display: flex; gap: 8px; align-items: center; overflow-wrap: anywhere; }
.legend svg { flex: none; }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(400px, 100%), 1fr));
  gap: 16px; }
.plots.small { grid-template-columns: repeat(auto-fill, minmax(min(330px, 100%), 1fr)); }
.plots.small text { font-size: 14px; }
figure { margin: 0; padding: 12px 12px 6px; border: 1px solid var(--rule); border-radius: 6px;
  break-inside: avoid; }
figcaption { font-weight: 600; }
figure svg { display: block; width: 100%; }
svg text { fill: var(--muted); font-size: 12px; }
.grid { stroke: var(--rule); }
.ideal { fill: none; stroke: var(--muted); stroke-dasharray: 2 4; }
.line { fill: currentColor; stroke: currentColor; stroke-width: 1.2; }
.line polyline { fill: none; stroke-width: 1.8; stroke-linejoin: round; }
.line.dashed { fill: var(--paper); }
.line.dashed polyline { stroke-dasharray: 6 3; }
figure svg:has(.line:hover) .line:not(:hover) { opacity: .15; }
.c0 { color: var(--c0); } .c1 { color: var(--c1); } .c2 { color: var(--c2); }
.c3 { color: var(--c3); } .c4 { color: var(--c4); } .c5 { color: var(--c5); }
)css";

}  // namespace exadevs::detail::page
