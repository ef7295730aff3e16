import type { RouteName } from "../domain";
import { agentsFeature } from "./agents/feature";
import { chatFeature } from "./chat/feature";
import { dataFeature } from "./data/feature";
import { documentsFeature } from "./documents/feature";
import type { Feature } from "./feature/feature";
import { handlersFeature } from "./handlers/feature";
import { mcpAppsFeature } from "./mcp-apps/feature";
import { mcpFeature } from "./mcp/feature";
import { mediaFeature } from "./media/feature";
import { deviceFeature } from "./models/device/feature";
import { memoryFeature } from "./memory/feature";
import { modelsFeature } from "./models/feature";
import { preferencesFeature } from "./preferences/feature";
import { projectsFeature } from "./projects/feature";
import { promptsFeature } from "./prompts/feature";
import { appFeature } from "./pwa/feature";
import { pythonFeature } from "./python/feature";
import { resultsFeature } from "./results/feature";
import { searchFeature } from "./search/feature";
import { secretsFeature } from "./secrets/feature";
import { shareFeature, sharingSettingsFeature } from "./share/feature";
import { skillsFeature } from "./skills/feature";
import { syncFeature } from "./sync/feature";
import { toolsFeature } from "./tools/feature";
import { trashFeature } from "./trash/feature";
import { usageFeature } from "./usage/feature";
import { webFeature } from "./web/feature";

/** The order here is that of the sidebar, the settings, each menu and the palette. */
const ALL = [
  chatFeature,
  searchFeature,
  toolsFeature,
  documentsFeature,
  projectsFeature,
  shareFeature,
  promptsFeature,
  trashFeature,
  resultsFeature,
  pythonFeature,
  mcpAppsFeature,

  preferencesFeature,
  modelsFeature,
  deviceFeature,
  mediaFeature,
  usageFeature,
  memoryFeature,
  skillsFeature,
  mcpFeature,
  webFeature,
  handlersFeature,
  secretsFeature,
  agentsFeature,
  dataFeature,
  syncFeature,
  sharingSettingsFeature,
  appFeature,
] as const;

type RoutesOf<F> = F extends { screens: infer Screens } ? keyof Screens : never;
type Unserved = Exclude<RouteName, "settings" | RoutesOf<(typeof ALL)[number]>>;

/** If a route has no screen, this does not compile, and the error names the route. */
export const FEATURES: [Unserved] extends [never] ? readonly Feature[] : Unserved = ALL;
