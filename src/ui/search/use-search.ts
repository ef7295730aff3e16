import { startTransition, useEffect, useState } from "react";
import { fail, messageOf, type Result } from "../../lib";
import type { Search, Watch } from "../../search";
import { useServices } from "../kit/services";

interface Searched<Request, Value> {
  /** The request that the result answers. It is an earlier one until the present one is answered. */
  request: Request;
  result: Result<Value>;
}

/** The live result of a search, which starts anew when `request` is another object. */
export function useSearch<Request, Value>(
  pick: (search: Search) => Watch<Request, Value>,
  request: Request,
): Searched<Request, Value> | undefined {
  const services = useServices();
  const [searched, setSearched] = useState<Searched<Request, Value>>();
  useEffect(() => {
    // A transition is drawn in slices, between which typing goes on.
    const onResult = (result: Result<Value>): void =>
      startTransition(() => setSearched({ request, result }));
    const watching = services.search().then(
      (search) => pick(search)(request, onResult),
      (error: unknown) => onResult(fail(messageOf(error))),
    );
    return () => void watching.then((stop) => stop?.());
  }, [services, pick, request]);
  return searched;
}
