// Sound as Whisper hears it: 30 seconds at a time, as a log-mel spectrogram.

export const SAMPLE_RATE = 16_000;
export const FRAMES = 3000;

const HOP = 160;
const FRAME_SAMPLES = 400;
const BINS = FRAME_SAMPLES / 2 + 1;
const WINDOW_SAMPLES = FRAMES * HOP;
/** A window ends at the quietest tenth of a second within its last five seconds. */
const [SEARCHED_SAMPLES, PAUSE_SAMPLES] = [5 * SAMPLE_RATE, SAMPLE_RATE / 10];
/** Whisper makes up words for silence. */
const SILENT_PEAK = 0.003;
/** In powers of ten: nothing is quieter than this, or than the loudest sound less the range. */
const [FLOOR, RANGE] = [-10, 8];

/** Pieces of at most 30 seconds, cut where it is quiet. Silent ones are left out. */
export function windowsOf(samples: Float32Array): Float32Array[] {
  const energyAt = (at: number): number =>
    samples.subarray(at, at + PAUSE_SAMPLES).reduce((sum, sample) => sum + sample * sample, 0);
  const windows: Float32Array[] = [];
  let from = 0;
  while (samples.length - from > WINDOW_SAMPLES) {
    const end = from + WINDOW_SAMPLES;
    let quietest = end - SEARCHED_SAMPLES;
    for (let at = quietest; at < end; at += PAUSE_SAMPLES)
      if (energyAt(at) <= energyAt(quietest)) quietest = at;
    windows.push(samples.subarray(from, (from = quietest + PAUSE_SAMPLES / 2)));
  }
  return [...windows, samples.subarray(from)].filter((window) =>
    window.some((sample) => Math.abs(sample) > SILENT_PEAK),
  );
}

/** Slaney's scale: linear up to 1 kHz, which is 15 mels, and logarithmic above. */
const LOG_STEP = Math.log(6.4) / 27;
const hertzOf = (mel: number): number =>
  mel < 15 ? (mel * 200) / 3 : 1000 * Math.exp((mel - 15) * LOG_STEP);

/** For each band, the weight of each bin: a triangle with an area of one. */
function melFilters(bands: number): Float32Array[] {
  const topMel = 15 + Math.log(SAMPLE_RATE / 2 / 1000) / LOG_STEP;
  const edge = (index: number): number => hertzOf((topMel * index) / (bands + 1));
  return Array.from({ length: bands }, (_, band) => {
    const [low, peak, high] = [edge(band), edge(band + 1), edge(band + 2)];
    return Float32Array.from({ length: BINS }, (_, bin) => {
      const hertz = (bin * SAMPLE_RATE) / FRAME_SAMPLES;
      const height = Math.min((hertz - low) / (peak - low), (high - hertz) / (high - peak));
      return (Math.max(0, height) * 2) / (high - low);
    });
  });
}

/** For each bin, one wave under a Hann window. */
function waves(shape: (angle: number) => number): Float32Array[] {
  const step = (2 * Math.PI) / FRAME_SAMPLES;
  return Array.from({ length: BINS }, (_, bin) =>
    Float32Array.from(
      { length: FRAME_SAMPLES },
      (_, at) => (shape(step * bin * at) * (1 - Math.cos(step * at))) / 2,
    ),
  );
}

/** `values` is read from `offset`, for as long as `weights` is. */
function dot(weights: Float32Array, values: Float32Array, offset = 0): number {
  let sum = 0;
  for (let at = 0; at < weights.length; at++)
    sum += (weights[at] ?? 0) * (values[offset + at] ?? 0);
  return sum;
}

/** One row of `FRAMES` values for each band. */
export function logMel(window: Float32Array, bands: number): Float32Array {
  const [filters, cosines, sines] = [melFilters(bands), waves(Math.cos), waves(Math.sin)];
  // Frames are centred on their place, so the start is mirrored.
  const margin = FRAME_SAMPLES / 2;
  const padded = new Float32Array(window.length + 2 * FRAME_SAMPLES);
  padded.set(window, margin);
  for (let at = 1; at <= margin; at++) padded[margin - at] = window[at] ?? 0;

  const levels = new Float32Array(bands * FRAMES).fill(FLOOR);
  const power = new Float32Array(BINS);
  for (let frame = 0; frame < FRAMES && frame * HOP < window.length + margin; frame++) {
    cosines.forEach((wave, bin) => (power[bin] = dot(wave, padded, frame * HOP) ** 2));
    sines.forEach(
      (wave, bin) => (power[bin] = (power[bin] ?? 0) + dot(wave, padded, frame * HOP) ** 2),
    );
    filters.forEach((filter, band) => {
      levels[band * FRAMES + frame] = Math.max(FLOOR, Math.log10(dot(filter, power)));
    });
  }
  const least = levels.reduce((most, level) => Math.max(most, level)) - RANGE;
  return levels.map((level) => (Math.max(least, level) + 4) / 4);
}
