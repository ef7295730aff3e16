import { expect, test } from "vitest";
import { docx, paragraph } from "../support/documents";
import { readAs } from "./reading";

test("a notebook gives its cells and their text, and none of its plots' bytes", async () => {
  const code = (source, ...outputs) => ({ cell_type: "code", source, outputs });
  const plot = { data: { "image/png": "QUJD".repeat(25_000), "text/plain": "<Figure>" } };
  const cells = [
    { cell_type: "markdown", source: ["# Tea\n", "![a](data:image/png;base64,QUJD)"] },
    code(["plot()"], plot, { text: ["10%\r", "100%\n"] }),
    code("table", { data: { "text/plain": "<HTML object>", "text/html": "10<sup>6</sup>" } }),
    code("1/0", {
      ename: "ZeroDivisionError",
      evalue: "no",
      traceback: ["\x1b[31mZeroDivisionError\x1b[0m: no"],
    }),
  ];
  const notebook = { nbformat: 4, metadata: { language_info: { name: "python" } }, cells };
  const { text, notes } = await readAs("a.ipynb", JSON.stringify(notebook));
  expect(text.replaceAll("```", "'").split("\n\n")).toEqual([
    "# Tea\n![a]()",
    "'python\nplot()\n'",
    "Output:\n'\n[A picture]\n100%\n'",
    "'python\ntable\n'",
    "Output:\n'\n10⁶\n'",
    "'python\n1/0\n'",
    "Output:\n'\nZeroDivisionError: no\n'",
  ]);
  expect(notes).toBe("Not in its text: 2 pictures.");
  expect((await readAs("torn.ipynb", '{"cells": [')).text).toBe('{"cells": [');
});

const MESSAGE = `From: =?UTF-8?B?Wm/Dqw==?= <z@a.test>
To: b@a.test
Subject: =?ISO-8859-1?Q?Gr=FC=DFe?=
Content-Type: multipart/mixed; boundary=B

--B
Content-Type: text/html; charset=ISO-8859-1
Content-Transfer-Encoding: quoted-printable

<p>Caf=E9 for 10<sup>6</=
sup></p>
--B
Content-Type: application/octet-stream; name="../plan.docx"
Content-Transfer-Encoding: base64

${docx(paragraph("Brew")).toString("base64")}
--B--
`;

test.each([
  ["as sent", MESSAGE.replaceAll("\n", "\r\n")],
  ["with a byte-order mark", `\ufeff${MESSAGE}`],
  ["as UTF-16", Buffer.from(`\ufeff${MESSAGE}`, "utf16le")],
  ["with old Mac line ends", MESSAGE.replaceAll("\n", "\r")],
  ["after an empty line", `\n${MESSAGE}`],
])("an e-mail %s is decoded, and what is attached to it is a member", async (_, content) => {
  const { text, members } = await readAs("Hello.EML", content);
  expect(text).toMatch(
    /^From: Zoë <z@a.test>\nTo: b@a.test\nSubject: Grüße\n\nCafé for 10⁶\n\n\[Attached: "Hello\/plan.docx"/,
  );
  expect(members).toEqual({ "Hello/plan.docx": "Brew" });
});

test("a mailbox gives each message, and notes that only look like one stay as they are", async () => {
  const { members } = await readAs(
    "all.mbox",
    `From z@a.test Thu Mar 14 09:00:00 2024\n${MESSAGE}\n`.repeat(2),
  );
  expect(Object.keys(members)).toEqual(["all/plan.docx", "all/2 plan.docx"]);
  expect((await readAs("notes.txt", MESSAGE)).text).toBe(MESSAGE);
});

test("HTML is a page if it was published and source if not, and can be read the other way", async () => {
  const source = "<nav>Menu</nav><p>10<sup>6</sup> cells</p><script>go()</script>";
  const saved = `<!-- saved from url=(0015)https://a.test/ -->${source}<a href="/b">More</a>`;
  expect(await readAs("a.html", source)).toMatchObject({ reading: "source", text: source });
  expect(await readAs("a.html", source, { reading: "page" })).toMatchObject({
    reading: "page",
    text: "10⁶ cells",
  });
  expect(await readAs("a.html", saved)).toMatchObject({
    reading: "page",
    text: "10⁶ cells\n\n[More](https://a.test/b)",
  });
  expect(await readAs("a.html", saved, { reading: "source" })).toMatchObject({
    reading: "source",
    text: saved,
  });
});

test("a page saved as one file gives its text", async () => {
  const file =
    "Snapshot-Content-Location: https://a.test/\nContent-Type: multipart/related; boundary=B\n\n--B\nContent-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n<p class=3Da>Tea</p>\n--B--\n";
  expect((await readAs("a.mhtml", file)).text).toBe("Tea");
});
