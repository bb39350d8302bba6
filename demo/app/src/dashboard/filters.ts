import type { Dashboard, Filter } from "../api/types";

/** The values come from the address. Without a query there, they are those that the user last chose. */
export function filtersOf({ parameters, last_used_param_values: remembered }: Dashboard): Filter[] | undefined {
  const query = new URLSearchParams(location.search);
  return parameters?.map(({ id, name, slug }) => ({
    id,
    name,
    value: location.search ? query.get(slug) : (remembered?.[id] ?? null),
  }));
}
