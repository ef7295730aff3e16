export interface SilenceWatch {
  /** Aborts once nothing has been heard for the whole period. */
  readonly signal: AbortSignal;
  heard(): void;
  end(): void;
}

export function watchSilence(periodMs: number): SilenceWatch {
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const end = (): void => clearTimeout(timer);
  const heard = (): void => {
    end();
    timer = setTimeout(() => controller.abort(), periodMs);
  };
  heard();
  return { signal: controller.signal, heard, end };
}
