const KB = 1024;
const MB = 1024 * KB;

/** Every limit on input. docs/limits.md states them for users. */
export const LIMITS = {
  messageBytes: 2 * MB,
  attachmentsPerMessage: 20,
  attachmentBytes: 100 * MB,
  unpackedBytes: 500 * MB,
  unpackedEntries: 20_000,
  answerBytes: 20 * MB,
  answerSilenceMs: 5 * 60_000,
  documentBytes: 5 * MB,
  memoryChars: 500,
  skillBytes: 20 * MB,

  toolSourceBytes: MB,
  handlerYamlBytes: 256 * KB,
  toolDefaultTimeoutMs: 30_000,
  toolMaxTimeoutMs: 10 * 60_000,
  toolResultBytes: 10 * MB,
  toolResultModelChars: 100_000,
  toolRoundsPerTurn: 25,
  writtenBytesPerCall: 100 * MB,
  writtenFilesPerCall: 1000,
  innerCalls: 200,
  innerCallDepth: 3,
  hookMs: 2000,
  handlerResponseBytes: 25 * MB,
  handlerSilenceMs: 60_000,
  shareLinkBytes: 2 * MB,
  shareUnpackedBytes: 32 * MB,
  importFileBytes: 4096 * MB,
  importConversationBytes: 200 * MB,
  trashMs: 30 * 24 * 60 * 60_000,
} as const;
