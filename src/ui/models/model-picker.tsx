import { Check, Star } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { useLocation } from "wouter";
import type { ModelRef, Params } from "../../domain";
import {
  availableModels,
  enabledProviders,
  favouriteModels,
  recentModels,
  refreshStaleModels,
  rememberModels,
} from "../../providers";
import { classes } from "../kit/classes";
import { Button } from "../kit/controls/button";
import { PickDialog } from "../kit/dialogs/pick-dialog";
import { attempt } from "../kit/layout/toast";
import { useLive, useLoaded, useServices, useSetting } from "../kit/services";
import { EffortChoice } from "./effort-choice";
import { ModelFacts } from "./model-facts";
import styles from "./model-picker.module.css";
import { pickerRows } from "./picker-rows";

interface ModelPickerProps {
  title?: string;
  selected: readonly ModelRef[];
  most?: number;
  /** Offers only this provider's models. */
  providerId?: string;
  /** Lets the user set the reasoning effort of the selected model. */
  effort?: {
    value: Params["reasoningEffort"];
    onChange: (value: Params["reasoningEffort"]) => void;
  };
  onPick: (models: ModelRef[]) => void;
  onClose: () => void;
}

const toggled = (refs: readonly ModelRef[], ref: ModelRef): ModelRef[] =>
  refs.includes(ref) ? refs.filter((other) => other !== ref) : [...refs, ref];

/** A dialog that picks one model or, with `most`, from two up to that many. It calls `onPick`, then `onClose`. */
export function ModelPicker(props: ModelPickerProps): ReactNode {
  const { title = "Choose a model", most, providerId, onClose } = props;
  const services = useServices();
  const [, navigate] = useLocation();
  const [query, setQuery] = useState("");
  const [chosen, setChosen] = useState(props.selected);
  const [favourites, setFavourites] = useSetting(favouriteModels);

  const refreshed = useLoaded(() => refreshStaleModels(services).then(() => true), [services]);
  const models = useLive(() => availableModels(services), [services]);
  // Read once, so that a row does not jump away from the pointer when its star is clicked.
  const groups = useLoaded(async () => {
    const { read } = services.store;
    const providers = (await enabledProviders(services)).filter(
      ({ id }) => id === (providerId ?? id),
    );
    return {
      providers,
      favourites: await read.setting(favouriteModels),
      recents: await read.setting(recentModels),
    };
  }, [services, providerId]);
  const rows = useMemo(
    () => groups && models && pickerRows({ ...groups, models }, query),
    [groups, models, query],
  );

  function finish(refs: readonly ModelRef[]): void {
    attempt(rememberModels(services.store, refs));
    props.onPick([...refs]);
    onClose();
  }

  function manage(): void {
    onClose();
    navigate("/settings/models");
  }

  const picks = rows?.map(({ model, group }) => ({
    id: model.ref,
    label: model.name,
    model,
    group,
    stays: true,
    run: () => (most ? setChosen(toggled(chosen, model.ref).slice(0, most)) : finish([model.ref])),
  }));
  const hasProviders = groups?.providers.length !== 0;
  const toggleFavourite = (ref: ModelRef): void => setFavourites(toggled(favourites, ref));

  return (
    <PickDialog
      {...{ title, query, picks, onClose }}
      placeholder={`${title}…`}
      onQuery={setQuery}
      startAt={props.selected[0]}
      chosen={most ? chosen : undefined}
      busy={refreshed ? undefined : "Refreshing the lists of models"}
      empty={
        hasProviders
          ? "No model is listed. Type a model’s exact id to use it all the same."
          : "Connect a provider, and its models appear here."
      }
      row={({ id, model }, active) => (
        <>
          <ModelFacts model={model} />
          {chosen.includes(id) && <Check aria-hidden className={styles.check} />}
          {/* An option may hold no control. The button at the foot does the same from the keyboard. */}
          <span
            aria-hidden
            title="Favourite"
            className={classes(
              styles.star,
              favourites.includes(id) ? styles.starred : !active && styles.idle,
            )}
            onClick={(event) => {
              event.stopPropagation();
              toggleFavourite(id);
            }}
          >
            <Star />
          </span>
        </>
      )}
      actions={(active) => (
        <>
          <Button
            variant={hasProviders ? "ghost" : "primary"}
            className={styles.providers}
            onClick={manage}
          >
            {hasProviders ? "Providers" : "Connect a provider"}
          </Button>
          {props.effort && (
            <EffortChoice
              {...props.effort}
              model={models?.find(({ ref }) => ref === props.selected[0])}
            />
          )}
          {active && !most && (
            <Button
              variant="ghost"
              icon={Star}
              className={styles.favourite}
              aria-pressed={favourites.includes(active.id)}
              onClick={() => toggleFavourite(active.id)}
            >
              Favourite
            </Button>
          )}
          {most && (
            <Button variant="primary" disabled={chosen.length < 2} onClick={() => finish(chosen)}>
              {chosen.length < 2 ? `Choose 2 to ${most}` : `Use ${chosen.length} models`}
            </Button>
          )}
        </>
      )}
    />
  );
}
