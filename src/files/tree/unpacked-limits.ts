import { LIMITS } from "../../domain";
import { formatBytes } from "../../lib";
import { Refusal } from "../contents";

/** Refuses what has grown past the limits for an archive or a folder. */
export function checkSize(files: number, bytes: number): void {
  if (files > LIMITS.unpackedEntries)
    throw new Refusal(
      `holds more than the limit of ${LIMITS.unpackedEntries.toLocaleString("en")} files. Choose a part of it.`,
    );
  if (bytes > LIMITS.unpackedBytes)
    throw new Refusal(
      `holds more than the limit of ${formatBytes(LIMITS.unpackedBytes)} when unpacked. Choose a part of it.`,
    );
}
