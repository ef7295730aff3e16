import type { Totals } from "../../domain";

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const CENTS = new Intl.NumberFormat("en", { style: "currency", currency: "USD" });
const SMALLEST_USD = 0.0001;

/** "842", "12.4k", "1.05M". */
export function formatTokens(count: number): string {
  return COMPACT.format(count).replace("K", "k");
}

/** To the cent from ten cents up, and to four places below. */
export function formatUsd(usd: number): string {
  if (usd === 0 || usd >= 0.1) return CENTS.format(usd);
  return usd < SMALLEST_USD ? `<$${SMALLEST_USD}` : `$${usd.toFixed(4).replace(/0{1,2}$/, "")}`;
}

/** A dash when no price is known, and a plus when only some are. */
export function formatCost({ costUsd, unpriced, answers }: Totals): string {
  if (unpriced > 0 && unpriced === answers) return "–";
  return formatUsd(costUsd) + (unpriced > 0 ? "+" : "");
}
