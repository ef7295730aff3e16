import fc from "fast-check";
import { expect, test, vi } from "vitest";

import { kindOf } from "../../src/files/file-kind";
import { readText } from "../../src/files/text/read-text";
import { readAs } from "./reading";

// Node 20 decodes Windows-1252 as Latin-1, unlike any browser, except while streaming.
vi.stubGlobal(
  "TextDecoder",
  class extends TextDecoder {
    decode(bytes) {
      return super.decode(bytes, { stream: true }) + super.decode();
    }
  },
);

const tables = new Map();

/** Encodes by turning the platform's decoder round. */
function encode(text, encoding) {
  if (!tables.has(encoding)) {
    const decoder = new TextDecoder(encoding);
    const table = new Map();
    const last = /jis|euc|gbk|big5/.test(encoding) ? 0xffff : 0xff;
    for (let code = last; code >= 0; code = code === 0x8100 ? 0xff : code - 1) {
      const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
      table.set(decoder.decode(Uint8Array.from(bytes)), bytes);
    }
    tables.set(encoding, table);
  }
  return Uint8Array.from([...text].flatMap((char) => tables.get(encoding).get(char)));
}

async function read(bytes, locales = ["en-GB"]) {
  const { text, error, notes } = await readAs("a.txt", bytes, { locales });
  return text ?? error ?? notes;
}

const TEXT = "name;city\nZoë;東京 😀\n";
const utf32 = (text) =>
  Buffer.from(Uint32Array.from([...text], (char) => char.codePointAt(0)).buffer);

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${TEXT}`)],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["a closing Ctrl-Z", Buffer.from(`${TEXT}\x1a`)],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["unmarked UTF-16", Buffer.from(TEXT, "utf16le")],
  ["UTF-32", utf32(`\ufeff${TEXT}`)],
])("a file with %s reads like a clean one", async (_, bytes) => {
  expect(await read(bytes)).toBe(TEXT);
});

test("clean UTF-8 is not stored twice", async () => {
  expect((await readText(Buffer.from(TEXT), { name: "A.CSV", locales: [] })).value).toEqual({
    mime: "text/csv",
    text: { chars: TEXT.length },
  });
});

const RUSSIAN = "Вчера я пошёл в магазин, чтобы купить свежий хлеб, но он уже был закрыт.";
const POLISH =
  "Wczoraj poszedłem do sklepu, żeby kupić świeży chleb i mąkę, ale był już zamknięty.";
const JAPANESE = "昨日はパンを買いに店へ行きましたが、もう閉まっていました。";

test.each([
  ["windows-1252", "Le cœur a ses raisons, et l’été dernier nous étions à Genève."],
  ["windows-1252", "He said “hello” – it’s 20°C and costs £5."],
  ["windows-1252", "name,city\nMüller,São João\n"],
  ["macintosh", "Die Größe der Straße ändert sich für die Bürger, wenn sie über die Brücke gehen."],
  ["windows-1250", POLISH],
  ["iso-8859-2", POLISH],
  ["windows-1254", "Dün akşam arkadaşlarımla birlikte dışarı çıktık ve güzel bir yemek yedik."],
  ["windows-1251", RUSSIAN],
  ["windows-1251", "name,city\nИванов,Москва\n"],
  ["koi8-r", RUSSIAN],
  ["windows-1253", "Χθες πήγα στο κατάστημα για να αγοράσω φρέσκο ψωμί, αλλά ήταν ήδη κλειστό."],
  ["windows-1255", "אתמול הלכתי לחנות כדי לקנות לחם טרי, אבל היא כבר הייתה סגורה."],
  ["windows-1256", "ذهبت أمس إلى المتجر لشراء الخبز الطازج، لكنه كان مغلقا في ذلك الوقت."],
  ["shift_jis", JAPANESE],
  ["shift_jis", "name,city\n山田太郎,東京\n"],
  ["euc-jp", JAPANESE],
  ["gbk", "昨天我去商店买新鲜的面包，但是它已经关门了。"],
  ["big5", "昨天我去商店買新鮮的麵包，但是它已經關門了。"],
  ["euc-kr", "어제 신선한 빵을 사러 가게에 갔지만 이미 문을 닫았습니다."],
])("%s is recognised in %j", async (encoding, text) => {
  expect(await read(encode(text, encoding))).toBe(text);
});

test("the only foreign words may come late in the file", async () => {
  const text = `${"1,2,3\n".repeat(20_000)}${RUSSIAN}`;
  expect(await read(encode(text, "windows-1251"))).toBe(text);
});

test("a guess is owned up to, and the user's language settles a close one", async () => {
  const bytes = encode("name\nDvořák,Plzeň\n", "windows-1250");
  expect((await readAs("a.csv", bytes)).notes).toMatch(/^Read as windows-125.*UTF-8/);
  expect(await read(bytes, ["cs-CZ"])).toBe("name\nDvořák,Plzeň\n");
});

test("a declared encoding is believed", async () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-15"?><a>5 €</a>';
  expect(await read(encode(text, "iso-8859-15"))).toBe(text);
});

test("UTF-8 that was cut off stays UTF-8, and a terminal's colours stay text", async () => {
  expect(await read(Buffer.from(JAPANESE).subarray(0, -1))).toBe(`${JAPANESE.slice(0, -1)}\ufffd`);
  expect(await read(Buffer.from("\x1b[31mred\x1b[0m\n"))).toBe("\x1b[31mred\x1b[0m\n");
});

test("a stray byte or zero does not spoil a text", async () => {
  const mixed = Buffer.concat([Buffer.from("Köln, São Paulo, 5 €, Zo"), Buffer.of(0xeb, 0x0a)]);
  expect(await read(mixed)).toBe("Köln, São Paulo, 5 €, Zoë\n");
  expect(await read(Buffer.from("a short\0 line of a log"))).toBe("a short\0 line of a log");
});

test("bytes that are no text are kept for tools", async () => {
  const noise = fc.sample(fc.noBias(fc.uint8Array({ minLength: 512, maxLength: 512 })), {
    seed: 1,
    numRuns: 30,
  });
  for (const bytes of [...noise, new Uint8Array(100), Buffer.from("\x7fELF\x02\x01\x01\0\0\0")])
    expect(await read(bytes)).toMatch(/The model cannot read this file/);
  expect(await read(Buffer.from("\ufeff \r\n"))).toMatch(/has no text/);
});

test.each([
  ["photo.txt", "\x89PNG\r\n\x1a\n", { kind: "image", mime: "image/png" }],
  ["IMG.HEIC", "\0\0\0\x18ftypheic", { kind: "image", mime: "image/heic" }],
  ["a.PDF", "\r\n%PDF-1.7", { kind: "pdf" }],
  ["notes.md", "A PDF starts with %PDF-", { kind: "other" }],
  ["cars.csv", "BMW,ID3,RIFF", { kind: "other" }],
  ["app.db", "SQLite format 3\0", { kind: "sqlite" }],
  ["clip.mp4", "\0\0\0\x18ftypmp42", { kind: "opaque", mime: "video/mp4" }],
  ["memo.m4a", "\0\0\0\x18ftypmp42", { kind: "audio", mime: "audio/mp4" }],
  ["memo.webm", "\x1a\x45\xdf\xa3 A_OPUS", { kind: "audio", mime: "audio/webm" }],
  ["song", "\xff\xfb\x90", { kind: "audio", mime: "audio/mpeg" }],
  ["wide.txt", "\xff\xfea\0", { kind: "other" }],
])("%s is known by its bytes", (name, head, kind) => {
  expect(kindOf(Buffer.from(head, "latin1"), name)).toMatchObject(kind);
});
