import type { Table } from "../api/types";

export function latestChange({ rows }: Table) {
  const [previous = 0, latest = 0] = rows.slice(-2).map(([, value]) => value);
  return { latest, isUp: latest >= previous, percent: `${Math.abs((latest / previous - 1) * 100).toFixed(1)}%` };
}
