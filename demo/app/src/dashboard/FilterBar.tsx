import { Icon } from "../ui/Icon";
import { Dot, FilterBarRoot, FilterValue, Pill } from "./FilterBar.styled";

export function FilterBar({ filters }: { filters: { name: string; value: string }[] }) {
  return (
    <FilterBarRoot>
      {filters.map(({ name, value }) => (
        <Pill key={name} type="button">
          {value !== "All" && <Dot />}
          <span>{name}</span>
          <FilterValue>{value}</FilterValue>
          <Icon name="chevron" size={12} />
        </Pill>
      ))}
    </FilterBarRoot>
  );
}
