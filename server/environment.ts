export type Environment = Readonly<Record<string, string | undefined>>;

/** A variable's value as it was meant: `docker run --env-file` leaves its quotes on. */
export function unquoted(value = ""): string {
  return value.trim().replace(/^(["'])(.*)\1$/, "$2");
}

/** `ACCESS_PASSWORD` as it stands, unless it is empty. */
export function sitePassword({ ACCESS_PASSWORD: password }: Environment): string | undefined {
  return /^(""|'')?\r?$/.test(password ?? "") ? undefined : password;
}
