import { zipSync } from "fflate";

const FONTS =
  "/Latin << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> " +
  "/Japanese << /Type /Font /Subtype /Type0 /BaseFont /HeiseiMin-W3 /Encoding /90ms-RKSJ-H /DescendantFonts [" +
  "<< /Type /Font /Subtype /CIDFontType0 /BaseFont /HeiseiMin-W3 " +
  "/FontDescriptor << /Type /FontDescriptor /FontName /HeiseiMin-W3 /Flags 6 >> " +
  "/CIDSystemInfo << /Registry (Adobe) /Ordering (Japan1) /Supplement 2 >> >>] >>";

/** Page content for `pdf`. */
export const pageOf = {
  lines: (...lines) =>
    `BT /Latin 12 Tf 14 TL 72 720 Td ${lines.map((line) => `(${line}) '`).join(" ")} ET`,
  shiftJis: (hex) => `BT /Japanese 12 Tf 72 720 Td <${hex}> Tj ET`,
  picture: () => "q 400 0 0 600 72 72 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q",
};

/** A PDF with the given pages. A locked one has a password that no test knows. */
export function pdf(pages, { locked = false } = {}) {
  const kids = pages.map((_, index) => `${4 + index * 2} 0 R`).join(" ");
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Kids [${kids}] /Count ${pages.length} /MediaBox [0 0 612 792] /Resources << /Font << ${FONTS} >> >> >>`,
    `<< /Filter /Standard /V 1 /R 2 /P -4 /O <${"a1".repeat(32)}> /U <${"b2".repeat(32)}> >>`,
    ...pages.flatMap((content, index) => [
      `<< /Type /Page /Parent 2 0 R /Contents ${5 + index * 2} 0 R >>`,
      `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
    ]),
  ];
  let body = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, "0")} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const lock = locked ? "/Encrypt 3 0 R /ID [<01> <01>]" : "";
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${lock} >>`;
  return Buffer.from(`${body}${table}${trailer}\nstartxref\n${body.length}\n%%EOF\n`);
}

export function zip(files) {
  const entries = Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

export const run = (text) => `<w:r><w:t xml:space="preserve">${text}</w:t></w:r>`;
export const paragraph = (text, properties = "") =>
  `<w:p><w:pPr>${properties}</w:pPr>${run(text)}</w:p>`;

/** A Word document with this body, and further parts by their path in `word/`. */
export function docx(body, parts = {}) {
  const document = `<?xml version="1.0"?>\n<w:document xmlns:w="w"><w:body>${body}</w:body></w:document>`;
  const links = Object.keys(parts).map(
    (name) => `<Relationship Type="/${name.replace(/\d*\.xml$/, "")}" Target="${name}"/>`,
  );
  const rels = `<Relationships>${links.join("")}${parts["_rels/document.xml.rels"] ?? ""}</Relationships>`;
  const all = Object.entries({
    "document.xml": document,
    ...parts,
    "_rels/document.xml.rels": rels,
  });
  return zip(Object.fromEntries(all.map(([name, xml]) => [`word/${name}`, xml])));
}
