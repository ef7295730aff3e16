const range = (first, last) => Array.from({ length: last - first + 1 }, (_, n) => first + n);

/** The examples that are shown otherwise on purpose, under the name that `docs/markdown.md` gives each reason. */
export const DEPARTURES = {
  "Raw HTML": [
    ...[21, 31, 201, 308, 309, 344, 475, 476, 477, 491, 494, 524, 536, 642, 643, "gfm 657"],
    ...[...range(148, 191), ...range(613, 617), 623, ...range(625, 631)],
  ],
  "Other addresses": [
    ...[22, 23, 32, 33, 194, 195, 200, 203, 204, 206, 217, ...range(484, 487), 489, 492, 495, 496],
    ...[...range(498, 504), 517, 520, 522, 531, 567, 573, 576, 577, 578, 580, 596, 598, 599, 601],
    ...["gfm 633", "gfm 634", "gfm 635"],
  ],
  "Bare addresses": [602, 608, 611, 612],
  "Link definitions": [14, 193, 196, 198, 208, 541, 549, 550],
  Brackets: [12],
  "Stars and tildes": [355, 356, 429, "gfm 491"],
  Underscores: [389, 399, 402, 406, 425, 458, 462],
  "Underlined headings": [81, 82, 95],
  Indentation: [5, 6, 7, 9, 134, 238, 257, 273, 274, 276, 280, 289, 297, 311, 312, 313],
  "Code under a fence": [132],
  Lists: [301, 302, 304],
  Tables: ["gfm 202", "gfm 203", "gfm 204"],
};
