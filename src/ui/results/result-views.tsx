import type { JsonObject } from "../../lib";
import { lazy } from "../kit/layout/lazy";

export interface ResultViewsProps {
  views: readonly JsonObject[];
  /** The result's text, which is shown in place of a view that this version cannot draw. */
  text?: string;
}

/** The rich forms of a result: Markdown, tables, charts, images, HTML and code. */
export const ResultViews = lazy<ResultViewsProps>(
  async () => (await import("./view-list")).ViewList,
);
