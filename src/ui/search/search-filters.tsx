import type { ReactNode } from "react";
import { type Project, splitModelRef } from "../../domain";
import { Button } from "../kit/controls/button";
import { FILTERS, PERIODS, RELEVANCE, ROLES, type SearchAddress } from "./search-address";
import styles from "./search-screen.module.css";

interface SearchFiltersProps {
  address: SearchAddress;
  projects: readonly Project[];
  models: readonly string[];
  onChange: (patch: Partial<SearchAddress>) => void;
}

type Options = readonly (readonly [value: string, label: string])[];

export function SearchFilters({
  address,
  projects,
  models,
  onChange,
}: SearchFiltersProps): ReactNode {
  const range = address.date === "range" || (!address.date && !!(address.from || address.to));
  const periods = Object.entries(PERIODS).map(([value, { label }]) => [value, label] as const);
  const nameOf = (model: string): string => splitModelRef(model).modelId;
  const isShared = (model: string): boolean =>
    models.some((other) => other !== model && nameOf(other) === nameOf(model));

  return (
    <div role="group" aria-label="Filters" className={styles.filters}>
      <Filter
        label="Match"
        any="Exact words"
        value={address.by === RELEVANCE ? RELEVANCE : ""}
        options={[[RELEVANCE, "Most relevant"]]}
        onChange={(by) => onChange({ by })}
      />
      <Filter
        label="Project"
        any="All projects"
        value={address.project}
        options={projects.map(({ id, name }) => [id, name])}
        onChange={(project) => onChange({ project })}
      />
      <Filter
        label="Model"
        any="All models"
        value={address.model}
        options={models.map((model) => [model, isShared(model) ? model : nameOf(model)])}
        onChange={(model) => onChange({ model })}
      />
      <Filter
        label="Written by"
        any="By anyone"
        value={address.role}
        options={Object.entries(ROLES)}
        onChange={(role) => onChange({ role })}
      />
      <Filter
        label="Date"
        any="Any time"
        value={range ? "range" : address.date}
        options={[...periods, ["range", "Between dates"]]}
        onChange={(date) => onChange({ date, from: "", to: "" })}
      />
      {range &&
        (["from", "to"] as const).map((end) => (
          <input
            key={end}
            type="date"
            aria-label={end === "from" ? "First day" : "Last day"}
            value={address[end]}
            onChange={(event) => onChange({ date: "range", [end]: event.target.value })}
          />
        ))}
      {FILTERS.some((name) => address[name]) && (
        <Button
          variant="ghost"
          onClick={() => onChange(Object.fromEntries(FILTERS.map((name) => [name, ""])))}
        >
          Clear filters
        </Button>
      )}
    </div>
  );
}

interface FilterProps {
  label: string;
  any: string;
  value: string;
  options: Options;
  onChange: (value: string) => void;
}

function Filter({ label, any, value, options, onChange }: FilterProps): ReactNode {
  // An address can name a project or model that is gone, and the filter must still show as set.
  const unlisted = value && !options.some(([option]) => option === value);
  return (
    <select
      aria-label={label}
      data-set={value ? true : undefined}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    >
      <option value="">{any}</option>
      {unlisted && <option>{value}</option>}
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}
