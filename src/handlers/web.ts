import type { Result } from "../lib";
import { readPage } from "./read-page";
import {
  chooseService,
  forgetService,
  searchWeb,
  type ServiceForm,
  type Site,
} from "./search/web-search";

/** Searching and reading the public web. A failure is a sentence for the user and the model. */
export interface Web {
  search(query: string, signal: AbortSignal): ReturnType<typeof searchWeb>;
  readPage(url: string, signal: AbortSignal): ReturnType<typeof readPage>;
  chooseService(form: ServiceForm, signal: AbortSignal): Promise<Result<void>>;
  forgetService(): Promise<void>;
}

export function createWeb(site: Site): Web {
  return {
    search: (query, signal) => searchWeb(site, query, signal),
    readPage: (url, signal) => readPage(site, url, signal),
    chooseService: (form, signal) => chooseService(site, form, signal),
    forgetService: () => forgetService(site),
  };
}
