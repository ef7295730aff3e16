import type { ReactNode } from "react";
import { type DeviceModel, isOfferOf, OFFERS, suggestedFor } from "../../../providers/device";
import { RowList } from "../../kit/layout/page";
import { ModelRow } from "./model-row";
import type { DeviceView } from "./use-device";

interface ModelListProps {
  view: DeviceView;
  use: DeviceModel["use"];
  label: string;
}

/** The offers for one use, each in the state that it has on this device, then the user's other models. */
export function ModelList({ view, use, label }: ModelListProps): ReactNode {
  const { device, hardware } = view;
  const models = view.models.filter((model) => model.use === use);
  const offered = OFFERS.filter((offer) => offer.use === use).map((offer) => ({
    offer,
    model: models.find((model) => isOfferOf(offer, model)),
  }));
  const suggested = models.length === 0 && suggestedFor(hardware);
  return (
    <RowList label={label}>
      {offered.map(({ offer, model }) => (
        <ModelRow
          key={offer.repository}
          {...{ device, offer, model }}
          isSuggested={offer === suggested}
        />
      ))}
      {models
        .filter((model) => !offered.some((row) => row.model === model))
        .map((model) => (
          <ModelRow key={model.id} device={device} model={model} />
        ))}
    </RowList>
  );
}
