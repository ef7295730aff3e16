import type { LinkHosts } from "../../../exchange/share";
import { openBucket } from "../../../sync/bucket";
import { useServices } from "../../kit/services";

export function useLinkHosts(): LinkHosts {
  const { store, config } = useServices();
  return { store, gistBase: config.gistBase, openBucket };
}
