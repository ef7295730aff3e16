import type { FilePart } from "../domain";
import { storeFile } from "../library";
import type { Store } from "../store";

const ROWS = 30_000;
const REGIONS = ["North", "South", "East", "West", "Online"];
const PRODUCTS: [name: string, price: number][] = [
  ["Carving knife", 34.5],
  ["Gouge", 27],
  ["Strop", 12.9],
  ["Lime block", 6.4],
];

/** A year of made-up orders, the same each time. */
function salesCsv(): string {
  let seed = 1;
  const next = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const rows = Array.from({ length: ROWS }, (_, index) => {
    const day = new Date(Date.UTC(2025, 0, 1 + Math.floor((index * 365) / ROWS)));
    const region = REGIONS[Math.floor(next() ** 1.4 * REGIONS.length)];
    const [product, price = 0] = PRODUCTS[Math.floor(next() * PRODUCTS.length)] ?? [];
    const amount = price * (1 + Math.floor(next() * 4));
    return [day.toISOString().slice(0, 10), region, product, amount.toFixed(2)].join();
  });
  return ["date,region,product,amount", ...rows, ""].join("\n");
}

export function sampleSales(store: Store): Promise<FilePart> {
  return storeFile(store, "sales.csv", new Blob([salesCsv()]));
}
