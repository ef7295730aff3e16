import type { FilePart } from "../../domain";
import type { Store } from "../../store";
import type { Member } from "./archive";
import type { Batches } from "./batches";
import type { ImportReport } from "./report";

/** What each part of one import works with. */
export interface Job {
  store: Store;
  report: ImportReport;
  batches: Batches;
  /** Checked between chats. */
  signal: AbortSignal;
  /** Reads and stores a file as if the user had attached it. Undefined if it cannot be read. */
  attach?: (file: File) => Promise<FilePart | undefined>;
  /** A member's text. Reading it advances the progress. */
  read(member: Member): AsyncIterable<string>;
  /** The member that holds an attachment, by its name or the id that that begins with. */
  attachment(id: string): Member | undefined;
}
