/** The page was opened with `?safe`, so no module's hooks or actions run. It is read before any route changes. */
export const IS_SAFE_MODE = new URLSearchParams(
  typeof location === "undefined" ? "" : location.search,
).has("safe");
