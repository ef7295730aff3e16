import type { ModelRef, Protocol } from "../model";
import type { LocalOffer } from "./local-endpoints";

export interface ConfiguredProvider {
  id: string;
  name: string;
  preset?: string;
  protocol: Protocol;
  baseUrl: string;
  apiKey?: string;
  headers?: Record<string, string>;
  models: string[];
}

export const SEARCH_KINDS = ["exa", "searxng", "tavily", "firecrawl"] as const;
export type SearchKind = (typeof SEARCH_KINDS)[number];

export interface SearchService {
  kind: SearchKind;
  /** Unset for the service's own address. It may start with a slash. */
  url?: string;
  /** Only from `config.json`. A user's key is in the vault. */
  apiKey?: string;
}

/** What `config.json` says, with its defaults filled in. */
export interface Config {
  providers: ConfiguredProvider[];
  defaultModel?: ModelRef;
  autoTitle: boolean;
  /** The names of the tools that a new chat has, in place of the standard set. */
  defaultTools?: string[];
  /** Where `/f/:user/:id` and `/c/:user/:id` look: `{gistBase}/{user}/{id}/raw`. */
  gistBase: string;
  /** The public copy of the app that links point at. It ends in a slash. */
  shareBase?: string;
  /** The MQTT broker for live chats, in place of the site's own. */
  relay?: string;
  /** With it, the Web switch starts on. */
  webSearch?: SearchService;
  /** A folder that holds every Python wheel under its file name. It ends in a slash, and may start with one. */
  pythonPackages?: string;
  /** The address of this site's OAuth client-id document. */
  mcpClientDocument?: string;
  /** In place of Hugging Face, in the same form. */
  modelHub?: string;

  local?: LocalOffer;
  /** The host wants a sign-in before it gives the file. */
  isSignedOut?: boolean;
  /** This device has not been signed in before, as with the reader of a link. */
  isVisitor?: boolean;

  /** One sentence for each entry that could not be used. */
  problems: string[];
}

export const DEFAULT_CONFIG: Config = {
  providers: [],
  autoTitle: true,
  gistBase: "https://gist.githubusercontent.com",
  problems: [],
};
