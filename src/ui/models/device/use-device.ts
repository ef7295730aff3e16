import { useEffect, useRef, useState } from "react";
import {
  type Arrival,
  type Device,
  type DeviceModel,
  deviceModels,
  type Hardware,
  readHardware,
} from "../../../providers/device";
import { attempt, showToast } from "../../kit/layout/toast";
import { useLive, useLoaded, useServices } from "../../kit/services";

export interface DeviceView {
  device: Device;
  hardware: Hardware;
  models: DeviceModel[];
}

/** Undefined while it loads. */
export function useDevice(): DeviceView | undefined {
  const { device, store } = useServices();
  const loaded = useLoaded(
    async () => ({ device: await device(), hardware: await readHardware() }),
    [device],
  );
  const models = useLive(() => store.read.setting(deviceModels), [store]);
  return loaded && models && { ...loaded, models };
}

export interface Arriving {
  busy: boolean;
  error?: string;
  start: (work: () => Promise<Arrival>) => void;
}

/** Follows one model's way to this device. It goes on when its screen is left, and a failure then comes as a toast. */
export function useArriving(): Arriving {
  const [state, setState] = useState<Omit<Arriving, "start">>({ busy: false });
  const isShown = useRef(false);
  useEffect(() => {
    isShown.current = true;
    return () => void (isShown.current = false);
  }, []);

  async function run(work: () => Promise<Arrival>): Promise<void> {
    setState({ busy: true });
    const arrival = await work().finally(() => setState({ busy: false }));
    if (arrival.ok) return arrival.value && showToast({ text: `${arrival.value.name} is ready.` });
    if (isShown.current) setState({ busy: false, error: arrival.error });
    else showToast({ text: arrival.error, error: true });
  }
  return { ...state, start: (work) => attempt(run(work)) };
}
