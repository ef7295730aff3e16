import { type CallPart, FETCH_PAGE, isAddressGiven, type Message, pageAddress } from "../../domain";
import { parseObject } from "../../lib";

import { useLoaded, useServices } from "../kit/services";

/** The host of a fetch whose address the model composed. False for any other call, and undefined while that is not known. */
export function useComposedHost(call: CallPart, message: Message): string | false | undefined {
  const { store } = useServices();
  const args = call.tool === FETCH_PAGE && parseObject(call.args);
  const href = args ? pageAddress(String(args.url))?.href : undefined;
  const host = useLoaded(async () => {
    if (!href) return false;
    const url = new URL(href);
    return !(await isAddressGiven(url, await store.read.branch(message.id), store)) && url.host;
  }, [href, store, message.id]);
  return href ? host : false;
}
